// The branch that a site is published on. Only git's low-level commands are used, with an index of
// our own, so the author's working tree, index and branches are never touched.
import { join } from "node:path";
import { didYouMean, fail, quote } from "../base/diagnostics.ts";
import { metaTagExample, type Settings } from "../base/settings.ts";
import { Git, reasonIn } from "./git.ts";

/** The last line of each commit that tino makes, by which it knows the branch for its own. */
const TRAILER = "Published-by: tino";

/** How many files a commit adds, changes and removes. */
export interface Difference {
  readonly added: number;
  readonly changed: number;
  readonly removed: number;
}

/** The repository that a project lies in. */
export async function openRepository(root: string): Promise<Git> {
  const top = await new Git(root).attempt(["rev-parse", "--show-toplevel"], {
    env: { LC_ALL: "C" },
  });
  if (top.isOk) return new Git(top.output);
  if (!top.errors.includes("not a git repository")) {
    fail(`git cannot read the project: ${reasonIn(top)}`);
  }
  fail("the project is in no git repository, so there is nowhere to publish to", {
    hint: 'run "git init", and then "git remote add origin <the address of your repository>"',
  });
}

async function remoteOf(git: Git, settings: Settings): Promise<string> {
  const names = (await git.run(["remote"])).split("\n").filter((name) => name !== "");
  const wanted = settings["publish-remote"] || (names.length === 1 ? names[0] : "origin");
  if (names.includes(wanted)) return wanted;
  if (names.length === 0) {
    fail("the project's repository has no remote, so there is nowhere to publish to", {
      hint: 'make an empty repository at your host, and run "git remote add origin <its address>"',
    });
  }
  const example = metaTagExample(settings, "tino:publish-remote", names[0]);
  fail(`the project's repository has no remote named ${quote(wanted)}`, {
    hint: didYouMean(wanted, names) ?? `choose one of ${names.join(", ")} with ${example}`,
  });
}

/** Stops if the branch is the one that the author works on, here or as its upstream. */
async function refuseSourceBranch(git: Git, remote: string, name: string): Promise<void> {
  const current = (await git.attempt(["symbolic-ref", "--quiet", "--short", "HEAD"])).output;
  const upstream = await git.attempt(["rev-parse", "--symbolic-full-name", "@{upstream}"]);
  if (current !== name && upstream.output !== `refs/remotes/${remote}/${name}`) return;
  fail(`cannot publish on ${quote(name)}, which is the branch that the sources are on`, {
    hint: "name another with the setting publish-branch",
  });
}

/** A path as `git hash-object --stdin-paths` reads one that may hold any character. */
function quotedPath(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
}

/** A branch of a remote, as it was when it was looked up. */
export class Branch {
  private constructor(
    private readonly git: Git,
    readonly remote: string,
    readonly name: string,
    /** Its newest commit, unless it does not exist yet. */
    readonly tip: string | undefined,
  ) {}

  /** Finds the branch that the settings name, and fetches it. */
  static async find(git: Git, settings: Settings): Promise<Branch> {
    const [remote, name] = [await remoteOf(git, settings), settings["publish-branch"]];
    const ref = `refs/heads/${name}`;
    if (!(await git.attempt(["check-ref-format", ref])).isOk) {
      fail(`git allows no branch named ${quote(name)}`);
    }
    await refuseSourceBranch(git, remote, name);
    const listed = await git.attempt(["ls-remote", "--heads", remote, ref]);
    if (!listed.isOk) {
      fail(`cannot reach the remote ${quote(remote)}: ${reasonIn(listed)}`, {
        hint: `check its address and your access with "git ls-remote ${remote}"`,
      });
    }
    const tip = listed.output.split("\n").map((line) => line.split("\t"))
      .find(([, found]) => found === ref)?.[0];
    if (tip && !(await git.attempt(["cat-file", "-e", tip])).isOk) {
      await git.run(["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", remote, ref]);
    }
    return new Branch(git, remote, name, tip);
  }

  /** Whether it exists, and tino has never published on it. */
  async isForeign(): Promise<boolean> {
    if (!this.tip) return false;
    return await this.git.run(["rev-list", "--max-count=1", `--grep=^${TRAILER}$`, this.tip]) ===
      "";
  }

  /**
   * Stores some files of a directory as a tree, byte for byte. It adds `.nojekyll`, without which
   * GitHub would run Jekyll on them, and keeps the `CNAME` in which a host records the domain.
   */
  async treeOf(directory: string, paths: readonly string[]): Promise<string> {
    const { git, tip } = this;
    const input = paths.map((path) => `${quotedPath(join(directory, path))}\n`).join("");
    const ids = (await git.run(["hash-object", "-w", "--no-filters", "--stdin-paths"], { input }))
      .split("\n");
    const files = new Map([[
      ".nojekyll",
      await git.run(["hash-object", "-w", "--stdin"], { input: "" }),
    ]]);
    const domain = tip && await git.attempt(["rev-parse", "--verify", "--quiet", `${tip}:CNAME`]);
    if (domain && domain.isOk) files.set("CNAME", domain.output);
    paths.forEach((path, at) => files.set(path, ids[at]));

    const scratch = Deno.makeTempDirSync({ prefix: "tino-publish-" });
    try {
      const env = { GIT_INDEX_FILE: join(scratch, "index") };
      const entries = Array.from(files, ([path, id]) => `100644 ${id}\t${path}\0`).join("");
      await git.run(["update-index", "--no-split-index", "-z", "--index-info"], {
        input: entries,
        env,
      });
      return await git.run(["write-tree"], { env });
    } finally {
      Deno.removeSync(scratch, { recursive: true });
    }
  }

  /** How a tree differs from what is on the branch. */
  async compare(tree: string): Promise<Difference> {
    const old = this.tip ?? await this.git.run(["mktree"], { input: "" });
    const lines = await this.git.run([
      "diff-tree",
      "-r",
      "--no-renames",
      "--name-status",
      old,
      tree,
    ]);
    const count = (pattern: RegExp): number => lines.match(pattern)?.length ?? 0;
    return { added: count(/^A/gm), changed: count(/^[MT]/gm), removed: count(/^D/gm) };
  }

  /** Pushes a tree as one commit on top of the branch. It never forces. */
  async push(tree: string): Promise<void> {
    const { git, remote, name, tip } = this;
    const commit = await git.attempt(["commit-tree", tree, ...tip ? ["-p", tip] : []], {
      input: `Publish the site\n\n${TRAILER}\n`,
    });
    if (!commit.isOk) {
      fail(`git cannot make a commit: ${reasonIn(commit)}`, {
        hint:
          'if it lacks your name, run "git config user.name <name>" and the same for user.email',
      });
    }
    const refspec = `${commit.output}:refs/heads/${name}`;
    const alone = ["--no-follow-tags", "--no-recurse-submodules"];
    const pushed = await git.attempt(["push", "--quiet", ...alone, remote, refspec]);
    if (pushed.isOk) return;
    fail(`${remote} did not take the push, so nothing was published: ${reasonIn(pushed)}`, {
      hint: `if ${name} changed meanwhile, publish again. Otherwise check that you may push to it`,
    });
  }
}
