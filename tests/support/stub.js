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
