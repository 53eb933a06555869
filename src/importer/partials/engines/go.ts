// Go's template language, as Hugo's shortcodes use it. It can reach only the values and the
// functions that it is given.
import { getOwn } from "../../../base/collections.ts";
import {
  entriesOf,
  fieldOf,
  Float,
  Html,
  isTrue,
  Output,
  printed,
  type TemplateFunction,
  unknown,
} from "./values.ts";

/** A literal, or else a function, a variable, `.` or a pipeline, with the fields to read of it. */
type Term =
  | { readonly literal: unknown }
  | { readonly head: string | Pipeline; readonly fields: readonly string[] };

interface Pipeline {
  /** The variables that it sets. */
  readonly names: readonly string[];
  readonly declares: boolean;
  readonly commands: readonly (readonly Term[])[];
}

/** `word` is empty for an action that only prints. */
interface Action {
  readonly word: string;
  readonly pipeline: Pipeline;
  readonly body?: readonly Node[];
  readonly otherwise?: readonly Node[];
}

type Node = string | Action;

const STRING = /"(?:\\.|[^"\\\n])*"|`[^`]*`/.source;
const ACTION = new RegExp(
  String.raw`(\{\{-?\s*/\*[^]*?\*/\s*-?\}\}|\{\{(?:${STRING}|[^"\`])*?\}\})`,
);
const TOKEN = new RegExp(String.raw`${STRING}|:=|\)[.\w]*|[$.\w-]+|\S`, "g");
const CONSTANTS = { true: true, false: false, nil: null };

function readTerm(tokens: string[]): Term {
  const token = tokens.shift()!;
  if (token[0] === "`") return { literal: token.slice(1, -1) };
  if (token[0] === '"') return { literal: JSON.parse(token.replaceAll("\t", "\\t")) };
  if (/^-?\d+\./.test(token)) return { literal: new Float(Number(token)) };
  if (/^-?\d/.test(token)) return { literal: Number(token) };
  if (Object.hasOwn(CONSTANTS, token)) return { literal: getOwn(CONSTANTS, token) };
  const inner = token === "(" ? readPipeline(tokens) : undefined;
  const [name, ...fields] = (inner ? tokens.shift() ?? "" : token).split(".");
  return { head: inner ?? name, fields: fields.filter(Boolean) };
}

function readPipeline(tokens: string[]): Pipeline {
  const sign = tokens[1] === "," ? 3 : 1;
  const setting = /^:?=$/.test(tokens[sign]) ? tokens.splice(0, sign + 1) : [];
  const commands: Term[][] = [[]];
  while (tokens.length > 0 && tokens[0][0] !== ")") {
    if (tokens[0] !== "|") commands.at(-1)!.push(readTerm(tokens));
    else {
      tokens.shift();
      commands.push([]);
    }
  }
  const names = setting.filter((token) => token[0] === "$");
  return { names, declares: setting.at(-1) === ":=", commands };
}

/** Reads pieces up to an `else` or an `end`, which it leaves. An action is its tokens. */
function readNodes(pieces: (string | string[])[]): Node[] {
  const nodes: Node[] = [];
  while (pieces.length > 0) {
    if (Array.isArray(pieces[0]) && /^(?:else|end)$/.test(pieces[0][0])) break;
    const piece = pieces.shift()!;
    nodes.push(typeof piece === "string" ? piece : readAction(piece, pieces));
  }
  return nodes;
}

function readAction(tokens: string[], pieces: (string | string[])[]): Action {
  const word = /^(?:if|with|range|return|break|continue)$/.test(tokens[0]) ? tokens.shift()! : "";
  const pipeline = readPipeline(tokens);
  if (!/^(?:if|with|range)$/.test(word)) return { word, pipeline };
  const body = readNodes(pieces);
  const [closer, ...rest] = pieces.shift() ?? unknown("a block with no end");
  if (closer === "end") return { word, pipeline, body };
  if (rest.length > 0) return { word, pipeline, body, otherwise: [readAction(rest, pieces)] };
  const otherwise = readNodes(pieces);
  pieces.shift();
  return { word, pipeline, body, otherwise };
}

function parse(template: string): Node[] {
  const parts = template.split(ACTION);
  const pieces = parts.map((part, index) => {
    if (index % 2 === 0) {
      const text = /\s-\}\}$/.test(parts[index - 1] ?? "") ? part.trimStart() : part;
      return /^\{\{-\s/.test(parts[index + 1] ?? "") ? text.trimEnd() : text;
    }
    const code = part.replace(/^\{\{(?:-\s)?\s*|(?:\s-)?\}\}$/g, "");
    return code.startsWith("/*") ? "" : code.match(TOKEN) ?? "";
  });
  const nodes = readNodes(pieces);
  return pieces.length > 0 ? unknown("define") : nodes;
}

/** One run of a template. */
class Run {
  readonly output = new Output();
  returned?: { value: unknown };
  private readonly scopes: Map<string, unknown>[];

  constructor(top: unknown, private readonly functions: Functions) {
    this.scopes = [new Map([["$", top]])];
  }

  private scopeOf(name: string): Map<string, unknown> {
    return this.scopes.findLast((scope) => scope.has(name)) ?? unknown(name);
  }

  private term(term: Term, dot: unknown, args: readonly unknown[] = []): unknown {
    if ("literal" in term) return term.literal;
    const { head } = term;
    let { fields } = term;
    let value = dot;
    if (typeof head !== "string") value = this.pipeline(head, dot);
    else if (head[0] === "$") value = this.scopeOf(head).get(head);
    else if (head !== "") {
      // Most functions have two names, as `trim` is also `strings.Trim`.
      const isInPackage = fields.length > 0 && !/^(?:site|hugo|page|now)$/.test(head);
      const names = isInPackage ? [`${head}.${fields[0]}`, fields[0]] : [head];
      const call = names.map((name) => getOwn(this.functions, name.toLowerCase())).find(Boolean);
      fields = fields.slice(Number(isInPackage));
      value = (call ?? unknown(names[0]))(...fields.length > 0 ? [] : args);
    }
    return fields.reduce(
      (object, name, at) => fieldOf(object, name, at === fields.length - 1 ? args : []),
      value,
    );
  }

  private pipeline({ commands }: Pipeline, dot: unknown): unknown {
    let piped: unknown[] = [];
    for (const [first, ...rest] of commands.filter((command) => command.length > 0)) {
      piped = [this.term(first, dot, [...rest.map((term) => this.term(term, dot)), ...piped])];
    }
    return piped[0];
  }

  private set({ names, declares }: Pipeline, values: readonly unknown[]): void {
    for (const [at, name] of names.entries()) {
      (declares ? this.scopes.at(-1)! : this.scopeOf(name)).set(name, values.at(at - names.length));
    }
  }

  /** Runs nodes, and gives the word that stopped them early, if any did. */
  nodes(nodes: readonly Node[] = [], dot: unknown): string | undefined {
    this.output.add("");
    for (const node of nodes) {
      const stop = typeof node === "string" ? void this.output.add(node) : this.action(node, dot);
      if (stop) return stop;
    }
    return undefined;
  }

  private action(action: Action, dot: unknown): string | undefined {
    const { word, pipeline } = action;
    const value = this.pipeline(pipeline, dot);
    if (action.body) {
      this.scopes.push(new Map());
      const stop = this.block(action, value, dot);
      this.scopes.pop();
      return stop;
    }
    if (word === "return") this.returned = { value };
    else if (pipeline.names.length > 0) this.set(pipeline, [value]);
    else this.output.add(printed(value));
    return word || undefined;
  }

  private block({ word, pipeline, body, otherwise }: Action, value: unknown, dot: unknown) {
    if (word !== "range") this.set(pipeline, [value]);
    if (!isTrue(value)) return this.nodes(otherwise, dot);
    if (word !== "range") return this.nodes(body, word === "with" ? value : dot);
    for (const entry of entriesOf(value)) {
      this.set(pipeline, entry);
      if (this.nodes(body, entry[1]) === "break") break;
    }
    return undefined;
  }
}

/** Functions by their names in lower case. */
export type Functions = Readonly<Record<string, TemplateFunction>>;

/**
 * What a template prints or returns. It throws if the template does anything unknown.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { textOf } from "./values.ts";
 * const text = "{{ range $i, $name := .names }}{{ $i }}={{ $name }};{{ end }}";
 * deepStrictEqual(textOf(runGo(text, { names: ["a", "<"] }, {})), "0=a;1=&lt;;");
 * ```
 */
export function runGo(template: string, dot: unknown, functions: Functions): unknown {
  const run = new Run(dot, functions);
  run.nodes(parse(template), dot);
  return run.returned ? run.returned.value : new Html(run.output.text);
}
