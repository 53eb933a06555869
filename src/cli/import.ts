import { isError } from "../base/diagnostics.ts";
import { importSite } from "../importer/import_site.ts";
import type { Imported } from "../importer/summary.ts";
import type { Invocation } from "./flags.ts";
import { readStarter } from "./init.ts";
import { report } from "./report.ts";
import { counted, print, Progress } from "./terminal.ts";

/** Moves an old site into a new project, and reports what works and what is left to do. */
export async function run(
  { subject, directory, options, importing, quiet }: Invocation,
): Promise<number> {
  let imported: Imported;
  {
    using progress = new Progress(quiet);
    imported = await importSite({
      ...importing,
      from: subject,
      to: directory,
      root: options.root,
      starter: readStarter(),
      now: options.now ?? Date.now(),
      onProgress: progress.update,
    });
  }
  const { generator, posts, pages, held, files, urls, working, diagnostics } = imported;
  const say = (text: string): void => quiet ? undefined : print(text);
  const builds = !diagnostics.some(isError);
  say(
    `Imported ${counted(posts, "post")}, ${counted(pages, "page")} and ${counted(files, "file")} ` +
      `from ${generator}; ${held} held back`,
  );
  say(
    builds
      ? `${working} of ${urls} old URLs work`
      : "The project is written, but does not build yet",
  );
  for (const { text } of imported.findings) say(text);
  if (diagnostics.length > 0) say(`\nLeft to do in ${directory}:`);
  report(diagnostics);
  say(`\nTo see it: tino ${/\s/.test(directory) ? `"${directory}"` : directory} --live`);
  return builds ? 0 : 1;
}
