// Liquid's variables, conditions and loops, worked out once so that plain Markdown is left. The
// engine gets no file, and no function but the filters below.
import { Context, type FS, Liquid, type TagToken, toValue, toValueSync, Value } from "liquidjs";
import { quote, reasonOf } from "../../base/diagnostics.ts";
import type { Data } from "../old/data.ts";
import type { Body } from "./body.ts";
import { wordsOf } from "./tags.ts";

/** Matches a tag or an output, of Liquid or of the languages that look like it. */
export const ANY_TAG = /\{%(?:(?!\{%)[^])*?%\}|\{\{(?:(?!\{\{|\n\n)[^])*?\}\}/;

const LOGIC =
  /^(?:end)?(?:if|unless|for|case|capture|tablerow)$|^(?:els(?:e|if)|when|assign|break|continue|cycle|(?:in|de)crement|liquid|echo|#)$/;
const RAW_OR_COMMENT = /\{%-?\s*(?<closes>end)?(?<name>raw|comment)(?![\w-])[^%]*%\}/g;
const SITE_PREFIX =
  /(?<=\]\(\s*|\]:[ \t]*|\b(?:src|href|poster|data)=["']?)\{\{-?\s*site\.(?:url|production_url)\s*-?\}\}(?=\/|\{)/g;

const NO_FILES: FS = {
  exists: () => Promise.resolve(false),
  existsSync: () => false,
  readFile: () => Promise.resolve(""),
  readFileSync: () => "",
  resolve: (_directory, file) => file,
};

/** The tag that closes the one at an index. A comment may hold others, but raw text holds no tag. */
function closerOf(tags: readonly RegExpExecArray[], at: number): RegExpExecArray | undefined {
  const { name } = tags[at].groups!;
  let closer;
  for (let depth = 1; depth > 0 && ++at < tags.length;) {
    if (tags[at].groups!.name !== name) continue;
    if (tags[at].groups!.closes) [closer, depth] = [tags[at], depth - 1];
    else if (name === "comment") depth++;
  }
  return closer;
}

/** Drops comments and the `raw` tags, and keeps what those protect from being read as a tag. */
export function settleRawAndComments(written: string, body: Body): string {
  // A raw tag alone on its line in a fence would leave an empty line of code.
  const text = written.replace(/^[ \t]*(\{%-?\s*(?:end)?raw\s*-?%\})[ \t]*\n/gm, "$1");
  const tags = [...text.matchAll(RAW_OR_COMMENT)];
  let result = "";
  let from = 0;
  for (const [at, opener] of tags.entries()) {
    if (opener.index < from || opener.groups!.closes) continue;
    const closer = closerOf(tags, at);
    result += text.slice(from, opener.index);
    from = closer ? closer.index + closer[0].length : text.length;
    if (opener.groups!.name === "raw") {
      result += text.slice(opener.index + opener[0].length, closer?.index)
        .replace(/\{(?=[{%])/g, () => body.keep("{"));
    } else if (!closer) result += body.note("left out all that follows a comment with no end");
  }
  return result + text.slice(from);
}

/**
 * Code with the braces that were written as Liquid strings, such as `{{ "{%" }}`, as they showed.
 */
export function withLiteralBraces(code: string): string {
  const linked = code.startsWith("<")
    ? code.replace(SITE_PREFIX, "").replace(/(?<==")\{\{\s*site\.baseurl\s*\}\}/g, "")
    : code;
  return linked.replace(/\{\{\s*(["'])((?:\{[{%]?|[}%]\})(?:(?!\1).)*)\1\s*\}\}/g, "$2");
}

/** An include of a post, or of another include. */
export interface Include {
  /** `include`, or one of its variants. */
  readonly tagName: string;
  readonly file: string;
  /** The tag, with the variables among its arguments filled in. */
  readonly tag: string;
  readonly depth: number;
  /** Works out a template with these arguments. It shares its variables with the post. */
  readonly render: (template: string) => string;
}

/** One body while it is worked out. `include` gives what takes the place of an include. */
interface Job {
  readonly body: Body;
  readonly include?: (include: Include) => string;
  readonly depth: number;
  /** The outputs that were found to have no value. A loop would tell of one many times. */
  readonly missing: Set<string>;
}

const MAX_INCLUDE_DEPTH = 10;

/** Works out the Liquid of one site. */
export class LiquidReader {
  private readonly engine = new Liquid({
    fs: NO_FILES,
    relativeReference: false,
    ownPropertyOnly: true,
    jekyllWhere: true,
    preserveTimezones: true,
    timezoneOffset: 0,
    locale: "en",
    renderLimit: 10_000,
    memoryLimit: 100_000_000,
  });

  /** `filters` are the generator's own. One that is unknown leaves its value as it is. */
  constructor(filters: Readonly<Record<string, (value: string) => string>>) {
    for (const [name, filter] of Object.entries(filters)) {
      this.engine.registerFilter(name, (value) => filter(String(toValue(value) ?? "")));
    }
    for (const name of ["include", "render", "layout"]) delete this.engine.tags[name];
  }

  /**
   * What a short template, such as a permalink, gives; `undefined` if it cannot be worked out. With
   * `strictVariables`, it cannot if it names a value that is not known.
   */
  evaluate(template: string, values: Data, { strictVariables = false } = {}): string | undefined {
    try {
      return this.engine.parseAndRenderSync(template, { ...values }, { strictVariables });
    } catch {
      return undefined;
    }
  }

  /**
   * Works out the outputs and the logic of a body. Every other tag stays, with the variables among
   * its arguments filled in.
   */
  render(text: string, values: Data, body: Body, include?: Job["include"]): string {
    if (!/\{[{%]/.test(text)) return text;
    const run = (keepsLogic: boolean): string => {
      const context = new Context({ ...values }, this.engine.options, { sync: true }, {
        liquid: this.engine,
      });
      return this.run(text, context, { body, include, depth: 0, missing: new Set() }, keepsLogic);
    };
    try {
      return run(true);
    } catch (thrown) {
      const reason = reasonOf(thrown).replace(/, line:\d+.*/s, "");
      const note = body.note(`the conditions and loops of this page still show: ${reason}`, {
        hint: "write what they printed in their place",
        fold: "Liquid logic",
      });
      try {
        return note + run(false);
      } catch {
        return note + text;
      }
    }
  }

  /** Each output and each tag is worked out alone, so that one fault spoils nothing else. */
  private run(text: string, context: Context, job: Job, keepsLogic = true): string {
    const pieces: string[] = [];
    const fill = (piece: string, now: Context): string =>
      piece.startsWith("{{") ? this.output(piece, now, job) : this.tag(piece, now, job);
    this.engine.registerTag("piece", {
      parse(token: TagToken) {
        this.piece = pieces[Number(token.args)];
      },
      render(now: Context) {
        return fill(this.piece, now);
      },
    });
    const template = text.replace(SITE_PREFIX, "").replace(
      new RegExp(`${ANY_TAG.source}|\\{(?=[{%])`, "g"),
      (piece) => {
        if (piece === "{") return job.body.keep(piece);
        const isLogic = LOGIC.test(/^\{%-?\s*(\w+|#)/.exec(piece)?.[1] ?? "");
        if (isLogic && !keepsLogic) return job.body.keep(piece);
        if (isLogic) return this.isBrokenAssignment(piece) ? "" : piece;
        const [left, right] = [piece[2], piece.at(-3)].map((sign) => sign === "-" ? sign : "");
        return `{%${left} piece ${pieces.push(piece) - 1} ${right}%}`;
      },
    );
    return this.engine.parseAndRenderSync(template, context);
  }

  /** Ruby's Liquid passes over much that this engine refuses. */
  private isBrokenAssignment(piece: string): boolean {
    return /^\{%-?\s*assign\b/.test(piece) && this.evaluate(piece, {}) === undefined;
  }

  private valueOf(expression: string, context: Context): unknown {
    const steps = new Value(expression, this.engine).value(context, false);
    return toValue(toValueSync(steps));
  }

  private output(piece: string, context: Context, { body, depth, missing }: Job): string {
    // Ruby's Liquid passes over the words after a filter that has no colon.
    const expression = piece.replace(/^\{\{-?|-?\}\}$/g, "").trim()
      .replace(/(\|\s*\w+) +\w+$/, "$1");
    try {
      const value = this.valueOf(expression, context);
      // A string may spell a tag, as `{{ "{%" }}` does.
      const isString = /^["']/.test(expression);
      if (isString) return String(value).replace(/\{(?=[{%]|$)/g, () => body.keep("{"));
      if (value === null || value === undefined) {
        if (depth === 0 && /^(?:site|page)\.|^\w+$/.test(expression) && !missing.has(piece)) {
          missing.add(piece);
          return body.note(`left out ${quote(piece)}, which has no value`, { fold: "no value" });
        }
        return "";
      }
      return [value].flat().filter((item) => typeof item !== "object").join("");
    } catch {
      return body.keep(piece);
    }
  }

  private tag(piece: string, context: Context, job: Job): string {
    const { body, include, depth } = job;
    const filled = piece.replace(/\{\{.*?\}\}/g, (output) => this.output(output, context, job));
    const { name, rest } = /^\{%-?\s*(?<name>[\w-]*)(?<rest>[^]*?)-?%\}$/.exec(filled)!.groups!;
    if (!/^include|^render$/.test(name) && !/["']/.test(rest)) return filled;
    const words = wordsOf(rest, { commas: /["']\s*,/.test(rest) });
    const isVariable = (value: string): boolean => /^[A-Za-z_][\w.[\]"'-]*$/.test(value);
    const args: Record<string, unknown> = Object.create(null);
    const written = words.map(({ name: key, value, isQuoted }) => {
      const found = !isQuoted && isVariable(value) ? this.valueOf(value, context) : undefined;
      if (key) args[key] = isQuoted ? value : isVariable(value) ? found : Number(value) || value;
      const isFound = found !== undefined && found !== null && typeof found !== "object";
      // A named argument is always a value, where a bare word may be a file or a switch.
      const unknown = key && isVariable(value) && typeof found !== "object" ? "" : value;
      const text = isQuoted ? value : isFound ? String(found) : unknown;
      const isBare = !isQuoted && text === value;
      return (key ? `${key}=` : "") + (isBare ? text : `"${text.replaceAll('"', '\\"')}"`);
    });
    const tag = `{% ${name} ${written.join(" ").replace(/\{(?=%)/g, () => body.keep("{"))} %}`;
    if (!include || !name.startsWith("include") || depth === MAX_INCLUDE_DEPTH) return tag;
    const render = (template: string): string =>
      this.run(template, context, { ...job, depth: depth + 1 });
    context.push({ include: args });
    try {
      return include({ tagName: name, file: words[0]?.value ?? "", tag, depth, render });
    } catch {
      return tag;
    } finally {
      context.pop();
    }
  }
}
