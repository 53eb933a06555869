import { counted } from "../base/text.ts";
import { publish, type Published } from "../publisher/publish.ts";
import { announceWait } from "./build.ts";
import type { Invocation } from "./flags.ts";
import { report } from "./report.ts";
import { print, Progress } from "./terminal.ts";

/** Publishes the site, and says what changed and where it is. */
export async function run({ options, publishing, quiet }: Invocation): Promise<number> {
  let published: Published;
  {
    using progress = new Progress(quiet);
    published = await publish({
      options,
      allowDeadLinks: publishing.allowDeadLinks,
      mayReplace({ remote, name }) {
        progress[Symbol.dispose]();
        // Where there is no terminal to ask at, `confirm` gives false.
        return publishing.yes ||
          confirm(`tino did not make the branch ${name} of ${remote}. Replace its files?`);
      },
      onWait: quiet ? undefined : announceWait,
      onProgress: progress.update,
    });
  }
  const { branch: { remote, name, tip }, added, changed, removed, url, warnings } = published;
  report(warnings);
  if (quiet) return 0;
  print(
    added + changed + removed === 0
      ? `Nothing has changed, so ${name} of ${remote} is as it was`
      : `Published on ${name} of ${remote}: ${counted(added, "file")} added, ${changed} changed, ` +
        `${removed} removed`,
  );
  const address = url ? ` at ${url}` : "";
  if (!tip) {
    print(`Tell your host to serve the branch ${name}. The site will then be live${address}`);
  } else if (url) print(`The site is at ${url}`);
  return 0;
}
