import { isAbsolute, resolve } from "node:path";
import { parseArgs } from "node:util";
import { getOwn } from "../base/collections.ts";
import { didYouMean, quote } from "../base/diagnostics.ts";
import { type BuildOptions, readSetting, type Settings } from "../base/settings.ts";

/** Wrong use of the command line. It exits with 2. */
export class UsageError extends Error {
  constructor(message: string, readonly hint = 'run "tino --help" to see the options') {
    super(message);
  }
}

/** Every option. `value` names the argument of one that takes it. */
export const OPTIONS = {
  "live": { short: "l", help: "build, serve, and rebuild on every change" },
  "check": { help: "report dead links, and write nothing" },
  "publish": { help: "build, check, and push the site to a git branch" },
  "explain": { value: "<url>", help: "show a URL's parts, and its page's sources" },
  "init": { help: "write a starter blog" },
  "import": { value: "<old-site>", help: "move a blog in from its sources, export or pages" },
  "built": { value: "<pages>", help: "with --import: the old output folder, or its address" },
  "keep-look": { help: "with --import: keep the design of the old pages" },
  "fetch": { help: "download an imported blog's pictures from its old host" },
  "new": { value: "<category>/<name>", help: "write a draft dated today" },
  "help": { short: "h", help: "show this text" },
  "version": { short: "V", help: "show the version" },
  "incl-draft": { short: "D", help: "include drafts" },
  "incl-future": { short: "F", help: "include posts dated in the future" },
  "excl": { short: "E", help: "read no content, and write templates unpopulated" },
  "beta": { short: "B", help: "build into beta/public/, with beta/ in each URL" },
  "bust": { short: "b", value: "<suffix>", help: "suffix for CSS and JS names ('' for none)" },
  "out": { short: "o", value: "<dir>", help: "write the site here instead of public/" },
  "clean": { help: "ignore the cache, and remove other output files" },
  "set": { value: "<name>=<value>", help: "override a setting (repeatable)" },
  "port": { short: "p", value: "<n>", help: "port for --live (0 picks a free one)" },
  "host": { value: "<address>", help: "address for --live instead of localhost" },
  "allow-dead-links": { help: "with --publish: go on in spite of dead links" },
  "yes": { short: "y", help: "with --publish: replace a branch without asking" },
  "json": { help: "print --explain as JSON" },
  "quiet": { short: "q", help: "print only errors and warnings" },
} as const satisfies Record<string, Option>;

/** One option of the command line. */
export interface Option {
  readonly short?: string;
  readonly value?: string;
  readonly help: string;
}

type OptionName = keyof typeof OPTIONS;

/** The options that say what to do. Without one, tino builds. */
export const COMMANDS = [
  "live",
  "check",
  "publish",
  "explain",
  "init",
  "import",
  "new",
  "help",
  "version",
] as const;

/** What other generators call these commands. */
const SYNONYMS: Readonly<Record<string, string>> = {
  serve: "live",
  server: "live",
  watch: "live",
  dev: "live",
  drafts: "incl-draft",
  draft: "incl-draft",
  future: "incl-future",
  output: "out",
  migrate: "import",
  deploy: "publish",
};

/** What a command line asks for. */
export interface Invocation {
  readonly command: typeof COMMANDS[number] | "build" | "fetch";
  /** The argument of `--explain`, `--new` or `--import`. */
  readonly subject: string;
  /** The project directory as it was typed. */
  readonly directory: string;
  readonly options: BuildOptions;
  /** The options that go with `--import`. */
  readonly importing: { built?: string; keepLook: boolean; fetch: boolean };
  /** The options that go with `--publish`. */
  readonly publishing: { allowDeadLinks: boolean; yes: boolean };
  readonly host?: string;
  readonly json: boolean;
  readonly quiet: boolean;
}

/** The option that a word names, in tino or in another generator: `serve` gives `--live`. */
export function optionLike(word: string): string | undefined {
  const name = getOwn(SYNONYMS, word) ?? word;
  return Object.hasOwn(OPTIONS, name) ? `--${name}` : undefined;
}

/** The values of each option given, and the other words. */
function splitArguments(args: string[]): { given: Map<OptionName, string[]>; words: string[] } {
  const config = Object.entries<Option>(OPTIONS).map(([name, { short, value }]) => [
    name,
    { type: value ? "string" : "boolean", ...short && { short } },
  ]);
  // Strict parsing would throw its own errors, and tino words them itself.
  const options = Object.fromEntries(config);
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const given = new Map<OptionName, string[]>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const like = optionLike(name);
      const all = Object.keys(OPTIONS).map((known) => `--${known}`);
      const hint = like ? `did you mean "${like}"?` : didYouMean(rawName, all);
      throw new UsageError(`unknown option ${rawName}`, hint);
    }
    const option: Option = OPTIONS[name as OptionName];
    const valueIsAnOption = !token.inlineValue && /^(?:--[a-z]|-[A-Za-z]{1,3}$)/.test(value ?? "");
    if (option.value && (value === undefined || valueIsAnOption)) {
      throw new UsageError(`${rawName} needs a value: ${rawName} ${option.value}`);
    }
    if (!option.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    given.set(name as OptionName, [...given.get(name as OptionName) ?? [], value ?? ""]);
  }
  return { given, words: positionals };
}

function settingsOf(assignments: readonly string[]): Partial<Settings> {
  const settings: Partial<Settings> = {};
  for (const assignment of assignments) {
    const [, name, value] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw new UsageError(`--set needs a name and a value, not ${quote(assignment)}`);
    const read = readSetting(name, value);
    if ("problem" in read) throw new UsageError(read.problem, read.hint);
    Object.assign(settings, read.setting);
  }
  return settings;
}

function sourceDateEpoch(): number | undefined {
  const epoch = Deno.env.get("SOURCE_DATE_EPOCH");
  if (!epoch) return undefined;
  if (/^\d{1,11}$/.test(epoch)) return +epoch * 1000;
  const hint = "give whole seconds since 1970, or unset it";
  throw new UsageError(`cannot read SOURCE_DATE_EPOCH ${quote(epoch)}`, hint);
}

/**
 * A path made absolute. It passes the working directory to `resolve`, which would otherwise load
 * all of `node:process` to find it.
 */
function absolute(path: string): string {
  return isAbsolute(path) ? resolve(path) : resolve(Deno.cwd(), path);
}

/** The options that mean something only beside one command. */
const COMPANIONS: Partial<Record<OptionName, string>> = {
  "json": "explain",
  "built": "import",
  "keep-look": "import",
  "fetch": "import",
  "allow-dead-links": "publish",
  "yes": "publish",
};

/** These would put on the live site what is not meant for it. */
const NEVER_PUBLISHED: readonly OptionName[] = ["incl-draft", "incl-future", "beta", "excl"];

function checkCompanions(command: string, given: ReadonlyMap<OptionName, unknown>): void {
  if (command === "help") return;
  for (const name of given.keys()) {
    const owner = COMPANIONS[name];
    if (owner && command !== owner && command !== name) {
      throw new UsageError(`--${name} goes with --${owner}`);
    }
    if (command === "publish" && NEVER_PUBLISHED.includes(name)) {
      const { short }: Option = OPTIONS[name];
      throw new UsageError(
        `--publish takes no -${short}, since it publishes only the finished site`,
        `to see that build, run "tino --live -${short}"`,
      );
    }
  }
}

/** Reads the command line. `defaultDirectory` is the project when none is named. */
export function parseFlags(args: string[], defaultDirectory: string): Invocation {
  const { given, words } = splitArguments(args);
  const last = (name: OptionName): string | undefined => given.get(name)?.at(-1);
  const commands = COMMANDS.filter((name) => given.has(name));
  const named = commands.find((name) => name === "help") ?? commands.at(0);
  const command = named ?? (given.has("fetch") ? "fetch" : "build");
  if (commands.length > 1 && command !== "help") {
    throw new UsageError(`--${commands[0]} and --${commands[1]} cannot be used together`);
  }
  if (words.length > 1) {
    const like = optionLike(words[0]);
    const message = `expected one project directory, but got ${words.map(quote).join(" and ")}`;
    throw new UsageError(message, like && `did you mean "${like}"?`);
  }
  checkCompanions(command, given);
  if (last("built") === "") throw new UsageError("--built needs the old site's output folder");
  const [bust, out, port] = [last("bust"), last("out"), last("port")];
  if (bust && /[/\\:*?"<>|\0-\x1f]/.test(bust)) {
    throw new UsageError(`the suffix ${quote(bust)} cannot be part of a file name`);
  }
  if (out === "") throw new UsageError("--out needs a directory");
  if (last("import") === "") throw new UsageError("--import needs the old site or its export");
  const directory = words[0] ?? defaultDirectory;
  return {
    command,
    subject: last("explain") ?? last("new") ?? last("import") ?? "",
    directory,
    options: {
      root: absolute(directory),
      settings: settingsOf([
        ...given.get("set") ?? [],
        ...port === undefined ? [] : [`port=${port}`],
      ]),
      out: out && absolute(out),
      bust,
      beta: given.has("beta"),
      drafts: given.has("incl-draft"),
      future: given.has("incl-future"),
      excludeContent: given.has("excl"),
      clean: given.has("clean"),
      now: sourceDateEpoch(),
    },
    importing: {
      built: last("built"),
      keepLook: given.has("keep-look"),
      fetch: given.has("fetch"),
    },
    publishing: { allowDeadLinks: given.has("allow-dead-links"), yes: given.has("yes") },
    host: last("host"),
    json: given.has("json"),
    quiet: given.has("quiet"),
  };
}
