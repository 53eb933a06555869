import { settingSynopses } from "../base/settings.ts";
import { COMMANDS, type Option, OPTIONS } from "./flags.ts";

const WIDTH = 80;

function rows(wanted: (name: string) => boolean): string {
  return Object.entries<Option>(OPTIONS).filter(([name]) => wanted(name))
    .map(([name, { short, value = "", help }]) =>
      `  ${short ? `-${short},` : "   "} ${`--${name} ${value}`.padEnd(24)} ${help}`
    ).join("\n");
}

/** Entries on as few indented lines as they fit on. */
function wrapped(entries: readonly string[]): string {
  const lines = [""];
  for (const entry of entries) {
    if (`${lines.at(-1)}  ${entry}`.length > WIDTH) lines.push("");
    lines[lines.length - 1] += `  ${entry}`;
  }
  return lines.join("\n");
}

/** The text of `--help`. */
export function helpText(): string {
  const isCommand = (name: string): boolean => COMMANDS.some((command) => command === name);
  return `tino turns static/, content/, partials/ and data/ into a website in public/.
Usage: tino [dir] [options]

Instead of building once:
${rows(isCommand)}

Options:
${rows((name) => !isCommand(name))}

Settings. The default is first, and a [list] is empty until you set it:
${wrapped(settingSynopses())}
Rare ones, such as those that rename tino's tags, are in docs/command-line.md.

To start: tino my-blog --init, then tino my-blog --live`;
}
