// Which Sass files become style sheets, and whether the last build's CSS for each still holds.
import {
  type Diagnostic,
  diagnosticsOf,
  error,
  locationAt,
  warning,
} from "../../base/diagnostics.ts";
import { HTML, nameOf } from "../../base/paths.ts";
import { metaTagExample } from "../../base/settings.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import type { CopiedFile, Site } from "../../loader/site.ts";
import type { CompiledAsset } from "../../planner/assets/asset.ts";
import type { FeatureInputs } from "../../planner/feature.ts";
import { ProjectFiles } from "../project_files.ts";
import type { Compiled } from "./compile.ts";

/** A file is only for importing if its name, or that of a folder above it, starts with `_`. */
const isSheet = ({ output }: CopiedFile): boolean => !/(?:^|\/)_/.test(output);
const asCss = (path: string): string => path.replace(/\.\w+$/, ".css");

/** The CSS of each sheet among some Sass files. Faults go to the report. */
export async function compileSheets(
  files: readonly CopiedFile[],
  inputs: FeatureInputs,
): Promise<CompiledAsset[]> {
  const { site, cache, report } = inputs;
  const project = new ProjectFiles(inputs);
  const isCurrent = ({ reads }: Compiled): boolean =>
    reads.every(([path, hash]) => {
      const file = project.find(path);
      return hash === (file ? cache.hashOf(file) : null);
    });

  const taken = new Map(site.staticFiles.map(({ output, path }) => [output, path]));
  const sheets: CompiledAsset[] = [];
  for (const file of files.filter(isSheet)) {
    const output = asCss(file.output);
    const rival = taken.get(output);
    if (rival) {
      report.push(error(`${file.path} and ${rival} would both be written to ${output}`, {
        file: file.path,
        hint: `delete ${rival} if it is an old result of this file, or else rename one of them`,
      }));
      continue;
    }
    taken.set(output, file.path);
    try {
      const compile = async (): Promise<Compiled> =>
        (await import("./compile.ts")).compile(file, project, inputs);
      const { css, sources, warnings } = await cache.derive(
        `sass ${file.path}`,
        compile,
        isCurrent,
      );
      report.push(...warnings);
      sheets.push({ file: { ...file, output }, text: css, sources });
    } catch (thrown) {
      report.push(...diagnosticsOf(thrown));
    }
  }
  return sheets;
}

/** Matches the file name in a `<link>`. It skips comments, and the `>` of a path tag is no end. */
const LINKED_NAME =
  /<!--[^]*?-->|<link\s(?:[^<>]|==>)*?(?<=[/"'=>])(?<name>[^/"'=<>]+\.(?:s[ac]|c)ss)(?=["'\s?#>])/dgi;

/** Warns of each `<link>` in a template that gives a browser Sass, or CSS that is not compiled. */
export function linkWarnings(files: readonly CopiedFile[], site: Site): Diagnostic[] {
  const { settings } = site;
  const names = new Set(files.map(({ output }) => nameOf(output)));
  const uncompiled = new Set(settings.sass ? [] : Array.from(names, asCss));
  for (const { output } of [...site.staticFiles, ...site.files]) uncompiled.delete(nameOf(output));
  const turnOn = `add ${metaTagExample(settings, "tino:sass", "true")} to ${PROJECT_FILE}`;

  const partials = [...site.partials].filter(([name]) => HTML.test(name)).map(([, read]) => read());
  return [...site.templates, ...partials].flatMap((template) =>
    [...template.text.matchAll(LINKED_NAME)].flatMap(({ groups, indices }) => {
      const name = decodeLeniently(groups!.name ?? "");
      if (!names.has(name) && !uncompiled.has(name)) return [];
      const location = locationAt(template, indices!.groups!.name![0]);
      if (uncompiled.has(name)) {
        return warning(`there is no ${name}, since Sass is off`, { ...location, hint: turnOn });
      }
      const relink = `link to ${asCss(name)}`;
      const hint = settings.sass
        ? `${relink}, which tino compiles from it`
        : `${turnOn}, and ${relink}`;
      return warning(`browsers cannot read Sass, so ${name} styles nothing`, { ...location, hint });
    })
  );
}
