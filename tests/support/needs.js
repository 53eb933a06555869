// What some tests need and not every system has. A test names its needs after its function.
import { once } from "../../src/base/collections.ts";

/** A need that is met if an attempt in an empty directory gives true. */
function tried(reason, attempt) {
  const isMet = once(() => {
    const directory = Deno.makeTempDirSync({ prefix: "tino-test-" });
    try {
      return attempt(directory);
    } catch {
      return false;
    } finally {
      Deno.removeSync(directory, { recursive: true });
    }
  });
  return { reason, isMet };
}

const notOnWindows = (reason) => ({ reason, isMet: () => Deno.build.os !== "windows" });

/** Whether this system meets a need, for a test that leaves out only one of its cases. */
export const has = (need) => Deno.build.os === "linux" || need.isMet();

/** Windows has them only in Developer Mode, or for an administrator. */
export const SYMLINKS = tried("this user cannot make symlinks", (directory) => {
  Deno.symlinkSync("target", `${directory}/link`, { type: "file" });
  return Deno.lstatSync(`${directory}/link`).isSymlink;
});

export const DISTINCT_CASES = tried("this disk ignores case", (directory) => {
  for (const name of ["a", "A"]) Deno.writeTextFileSync(`${directory}/${name}`, "");
  return [...Deno.readDirSync(directory)].length === 2;
});

export const COMPOSED_NAMES = tried("this disk stores names in NFD", (directory) => {
  Deno.writeTextFileSync(`${directory}/\u00e9`, "");
  return [...Deno.readDirSync(directory)][0].name === "\u00e9";
});

export const GIT = tried("git is not installed", () => {
  return new Deno.Command("git", { args: ["--version"] }).outputSync().success;
});

/** Whether Deno can download a package here, which it cannot on a machine with no network. */
export const REGISTRY = tried("no package registry can be reached", (directory) => {
  const options = { args: ["cache", "npm:leven"], cwd: directory, env: { DENO_DIR: directory } };
  return new Deno.Command(Deno.execPath(), options).outputSync().success;
});

export const ANY_NAME = notOnWindows("Windows forbids these file names");
export const FILE_MODES = notOnWindows("Windows has no file modes");
export const SIGNALS = notOnWindows("Windows cannot send Ctrl-C to a child");
export const TIME_ZONES = notOnWindows("Deno on Windows ignores TZ");
export const WASM_SHARP = notOnWindows("the WebAssembly build of sharp does not start on Windows");
