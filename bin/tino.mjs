#!/usr/bin/env node
// The `tino` command of an npm install: runs main.ts on the Deno of the `deno` package.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

const inPackage = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

// package.json has Deno as optional only because Deno itself downloads every plain dependency.
function findDeno() {
  try {
    // That package's own launcher passes on no signal, and its install script may not have run.
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch (error) {
    giveUp(`${error.message.split("\n")[0]}. Install tino again, without --omit=optional`);
  }
}

function giveUp(reason) {
  console.error(`tino: error: cannot start Deno: ${reason}`);
  process.exit(1);
}

const flags = ["--allow-all", "--quiet", "--frozen", "--config", inPackage("deno.json")];
const child = spawn(findDeno(), ["run", ...flags, inPackage("main.ts"), ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { DENO_NO_UPDATE_CHECK: "1", ...process.env },
});

// On Windows the console gives Ctrl-C to both processes, and `kill` would end the child outright.
const passOn = process.platform === "win32" ? () => {} : (signal) => child.kill(signal);
const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
for (const signal of signals) process.on(signal, passOn);

child.on("error", (error) => giveUp(error.message));
child.on("exit", (code, signal) => {
  for (const signal of signals) process.off(signal, passOn);
  if (signal) process.kill(process.pid, signal);
  else process.exit(code);
});
