import { DEFAULTS } from "../base/settings.ts";
import { COMMANDS, type Option, OPTIONS } from "./flags.ts";

function rows(wanted: (name: string) => boolean): string {
  return Object.entries<Option>(OPTIONS).filter(([name]) => wanted(name))
    .map(([name, { short, value = "", help }]) =>
      `  ${short ? `-${short},` : "   "} ${`--${name} ${value}`.padEnd(24)} ${help}`
    ).join("\n");
}

/** The text of `--help`. */
export function helpText(): string {
  const isCommand = (name: string): boolean => COMMANDS.some((command) => command === name);
  const settings = Object.entries(DEFAULTS)
    .map(([name, value], index) =>
      (index % 3 ? "" : "\n  ") + `${name.padEnd(16)}${value}`.padEnd(28)
    )
    .join("").replace(/ +$/gm, "");
  return `tino turns static/, content/ and partials/ into a website in public/.

Usage: tino [dir] [options]

Instead of building once:
${rows(isCommand)}

Options:
${rows((name) => !isCommand(name))}

Settings, with their defaults:${settings}

To start: tino my-blog --init, then tino my-blog --live`;
}
