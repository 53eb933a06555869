import { isError } from "../base/diagnostics.ts";
import { importSite } from "../importer/import_site.ts";
import type { Finding } from "../importer/old/site.ts";
import type { Imported } from "../importer/summary.ts";
import type { Invocation } from "./flags.ts";
import { readStarter } from "./init.ts";
import { report } from "./report.ts";
import { counted } from "../base/text.ts";
import { print, printable, Progress } from "./terminal.ts";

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
  const { generator, posts, pages, held, files, findings, diagnostics } = imported;
  const say = (text: string): void => quiet ? undefined : print(text);
  const sayEach = (some: readonly Finding[]): void =>
    some.forEach(({ text }) => say(`  - ${printable(text)}`));
  const first = findings.filter(({ blocksDeploy }) => blocksDeploy);
  say(first.length > 0 ? "Not ready to deploy. First:" : "Ready to deploy.");
  sayEach(first);
  say(
    `\nImported ${counted(posts, "post")}, ${counted(pages, "page")} and ` +
      `${counted(files, "file")} from ${generator}; ${held} held back`,
  );
  sayEach(findings.filter(({ blocksDeploy }) => !blocksDeploy));
  if (diagnostics.length > 0) say(`\nTo look at in ${directory}:`);
  report(diagnostics);
  say(`\nTo see it: tino ${/\s/.test(directory) ? `"${directory}"` : directory} --live`);
  return diagnostics.some(isError) ? 1 : 0;
}
