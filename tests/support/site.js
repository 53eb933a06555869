// A project in a temporary directory, written inline by the test that uses it.
import { match, ok } from "./assert.js";
import { statSync } from "node:fs";
import { dirname, join, normalize, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseFlags } from "../../src/cli/flags.ts";
import { formatDiagnostics } from "../../src/cli/report.ts";
import { diagnosticsOf } from "../../src/base/diagnostics.ts";
import { Generator } from "../../src/generator/generator.ts";
import { ANY_NAME, COMPOSED_NAMES, has } from "./needs.js";

export const REPO = fileURLToPath(new URL("../../", import.meta.url));
export const TINO = ["run", "-A", `${REPO}main.ts`];
export const URL_META = '<tino-meta name="url" content="https://example.com/">';

/** A post with the given front matter lines. */
export const post = (head, body = "") => `---\n${head}\n---\n${body}`;

/** Posts `p1` to `pN` of a category, titled `P1` and so on, the last the newest. */
export function posts(count, directory = "blog", head = (_n) => "") {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => {
    const day = new Date(Date.UTC(2020, 0, index + 1)).toISOString().slice(0, 10);
    const n = index + 1;
    return [
      `content/${directory}/p${n}.md`,
      post(`title: P${n}\ndate: ${day}\n${head(n)}`, `Text ${n}.`),
    ];
  }));
}

/** The name of a category's directory in a group, or in none where names cannot hold a colon. */
export const grouped = (group, name) => has(ANY_NAME) ? `${group}:${name}` : name;

/** Every file below a directory, by relative path. */
export function filesBelow(root, directory = "") {
  return [...Deno.readDirSync(`${root}/${directory}`)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesBelow(root, `${directory}${name}/`) : directory + name
  ).sort();
}

export async function runCommand(command, args, options = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  const { code, stdout, stderr } = await new Deno.Command(command, { args, ...options, env })
    .output();
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Waits until a condition holds. The limit is only there to end a test that has failed. */
export async function until(condition, what = String(condition)) {
  for (const end = Date.now() + 30_000; !await condition();) {
    ok(Date.now() < end, `gave up waiting for ${what}`);
    await pause(20);
  }
}

class Site {
  /** Holds the project, so that a test has somewhere outside it to put things. */
  outside = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "tino-test-" }));
  root = join(this.outside, "site");

  path(name) {
    return `${this.root}/${name}`;
  }

  /** Writes text or bytes to each path. `null` removes it. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      // Windows would take `a:b` for a hidden stream of `a`, and the test would fail obscurely.
      ok(has(ANY_NAME) || !name.includes(":"), `${name} has a colon, so the test needs ANY_NAME`);
      const path = this.path(name);
      Deno.mkdirSync(dirname(path), { recursive: true });
      if (content === null) Deno.removeSync(path, { recursive: true });
      else if (typeof content === "string") Deno.writeTextFileSync(path, content);
      else Deno.writeFileSync(path, content);
    }
    return this;
  }

  /** Makes a symlink. Windows must be told its type, and follows no target with a `/` in it. */
  link(name, target) {
    const path = this.path(name);
    const found = statSync(resolve(dirname(path), target), { throwIfNoEntry: false });
    Deno.symlinkSync(normalize(target), path, { type: found?.isDirectory() ? "dir" : "file" });
  }

  /** Builds in this process, and gives the build or nothing, and the text for standard error. */
  async attempt(flags = [], options = {}) {
    try {
      const generator = new Generator({ ...parseFlags(flags, this.root).options, ...options });
      const build = await generator.build();
      return { build, stderr: formatDiagnostics(build.warnings) };
    } catch (thrown) {
      return { stderr: formatDiagnostics(diagnosticsOf(thrown)) };
    }
  }

  /** A build that must succeed. */
  async build(flags = [], options = {}) {
    const { build, stderr } = await this.attempt(flags, options);
    ok(build, stderr);
    return { ...build, stderr };
  }

  /** A build that must fail, with messages that match. */
  async fails(pattern, flags = []) {
    const { build, stderr } = await this.attempt(flags);
    ok(!build, "the build should have failed");
    match(stderr, pattern);
    return stderr;
  }

  /** Runs the real command in the project. */
  run(args = [], env = {}) {
    return runCommand(Deno.execPath(), [...TINO, ...args], { cwd: this.root, env });
  }

  read(name, out = "public") {
    return Deno.readTextFileSync(this.path(`${out}/${name}`));
  }

  outputs(out = "public") {
    const paths = filesBelow(this.path(out));
    return has(COMPOSED_NAMES) ? paths : paths.map((path) => path.normalize()).sort();
  }

  /** The text of every output, by path. */
  snapshot(out = "public") {
    return Object.fromEntries(this.outputs(out).map((name) => [name, this.read(name, out)]));
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.outside, { recursive: true });
  }
}

/** A project of just these files. */
export function bareSite(files = {}) {
  const made = new Site();
  Deno.mkdirSync(made.root);
  return made.write(files);
}

/** A project with a front page that gives it an address, unless the files have their own. */
export function site(files = {}) {
  return bareSite({ "static/index.html": URL_META, ...files });
}

/** A copy of the example, without anything that a build has left in it. */
export function example() {
  const from = `${REPO}fixtures/example`;
  const names = filesBelow(from).filter((name) => /^(?:static|content|partials)\//.test(name));
  return bareSite(
    Object.fromEntries(names.map((name) => [name, Deno.readFileSync(`${from}/${name}`)])),
  );
}

/** Builds a site and gives the text of one output. */
export async function output(name, files, flags = []) {
  using project = site(files);
  await project.build(flags);
  return project.read(name);
}

/** What a page template gives for one post. */
export function pageOf(template, text, more = {}, flags = []) {
  const files = { "static/blog.page.html": template, "content/blog/a.md": text, ...more };
  return output("blog/a.html", files, flags);
}

/** The messages of a build that must fail. */
export async function failure(pattern, files, flags = []) {
  using project = site(files);
  return await project.fails(pattern, flags);
}

/** The messages of a build that must succeed. */
export async function warnings(files, flags = []) {
  using project = site(files);
  return (await project.build(flags)).stderr;
}
