import { dirname, relative } from "node:path";
import { stub } from "./stub.js";

/** The file calls that tino and the tests make, each with how many of its arguments are paths. */
const CALLS = {
  copyFileSync: 2,
  lstatSync: 1,
  mkdirSync: 1,
  openSync: 1,
  readDirSync: 1,
  readFileSync: 1,
  readTextFileSync: 1,
  realPathSync: 1,
  removeSync: 1,
  statSync: 1,
  writeFileSync: 1,
  writeTextFileSync: 1,
};

const fold = (name) => name.normalize("NFD").toUpperCase();

/**
 * Until disposed of, makes this thread see a project as on a Mac's disk: names are found in any
 * case and Unicode form, and keep the spelling that they were first given. With `storesNfd` they
 * are stored decomposed, as on the older HFS+. With `ignoresRespelling`, a rename that changes only
 * the spelling does nothing, as under Wine.
 */
export function macDisk({ outside }, { storesNfd = false, ignoresRespelling = false } = {}) {
  const { readDirSync } = Deno;
  const asStored = (name) => storesNfd ? name.normalize("NFD") : name;
  const namesOf = (path) => relative(outside, path).split(/[/\\]/).filter((name) => name !== "");

  function storedName(directory, name) {
    try {
      return [...readDirSync(directory)].find((it) => fold(it.name) === fold(name)).name;
    } catch {
      return asStored(name);
    }
  }
  function storedPath(path) {
    if (typeof path !== "string" || !path.startsWith(outside)) return path;
    return namesOf(path).reduce((above, name) => `${above}/${storedName(above, name)}`, outside);
  }

  const stubs = new DisposableStack();
  for (const [call, paths] of Object.entries(CALLS)) {
    stubs.use(
      stub(
        Deno,
        call,
        (real) => (...args) =>
          real(...args.map((arg, index) => index < paths ? storedPath(arg) : arg)),
      ),
    );
  }
  stubs.use(stub(Deno, "renameSync", (real) => (from, to) => {
    const [source, target] = [storedPath(from), storedPath(to)];
    const respelt = `${dirname(target)}/${asStored(namesOf(to).at(-1))}`;
    if (source !== target) return real(source, target);
    if (ignoresRespelling) return;
    // The real disk may be one that ignores it.
    real(source, `${source}.between`);
    real(`${source}.between`, respelt);
  }));
  return stubs;
}
