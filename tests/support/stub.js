/** Replaces a function of an object until disposed of. `make` gets the real one. */
export function stub(object, name, make) {
  const real = object[name];
  object[name] = make(real);
  return { [Symbol.dispose]: () => object[name] = real };
}

/** Moves the clock on, so that the stamps of files written just now count as settled. */
export function laterClock() {
  return stub(Date, "now", (now) => () => now() + 10_000);
}

/** Adds the path of each file that is opened or read to a list, until disposed of. */
export function noteReads(paths) {
  const stubs = new DisposableStack();
  for (const name of ["openSync", "readFileSync"]) {
    stubs.use(stub(Deno, name, (real) => (path, ...rest) => {
      paths.push(path);
      return real(path, ...rest);
    }));
  }
  return stubs;
}
