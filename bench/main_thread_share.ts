// Preloaded into tino. As it exits, this prints the main thread's share of the process's CPU time.

/** The user and system time in a `stat` file of `/proc`. */
function ticksIn(path: string): number {
  const fields = Deno.readTextFileSync(path).split(") ")[1].split(" ");
  return +fields[11] + +fields[12];
}

if (!("postMessage" in globalThis)) {
  addEventListener("unload", () => {
    console.log(
      `main thread: ${100 * ticksIn("/proc/thread-self/stat") / ticksIn("/proc/self/stat")}`,
    );
  });
}
