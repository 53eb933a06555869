// Runs the Sass compiler, which takes half a second to load. Only a changed sheet brings it in.
import { compileString, Exception, type Logger, type SourceSpan } from "sass";
import {
  type Diagnostic,
  fail,
  locationAt,
  type SourceLocation,
  warning,
} from "../../base/diagnostics.ts";
import type { SourceFile } from "../../loader/scan.ts";
import type { FeatureInputs } from "../../planner/feature.ts";
import type { ProjectFiles } from "../project_files.ts";
import { fileOfUrl, ProjectImporter, urlOfFile } from "./importer.ts";

/** A compiled sheet. It is plain data, which is kept between builds. */
export interface Compiled {
  readonly css: string;
  /** The files that it is made from, the sheet itself first. */
  readonly sources: readonly string[];
  /** The result holds while each of these paths has a file with that hash, or none for null. */
  readonly reads: readonly (readonly [path: string, hash: string | null])[];
  readonly warnings: readonly Diagnostic[];
}

/** The places in a stack trace of Sass, the innermost first. */
function placesIn(stack = ""): SourceLocation[] {
  return Array.from(
    stack.matchAll(/^(tino:\S+) (\d+):(\d+)/gm),
    ([, url, line, column]) => ({ file: fileOfUrl(url), line: +line, column: +column }),
  );
}

/** One warning for all that Sass had to say. What a sheet says itself comes before the rest. */
function summarise(said: readonly Diagnostic[], deprecated: readonly Diagnostic[]): Diagnostic[] {
  const [first, ...rest] = [...said, ...deprecated];
  if (!first) return [];
  const more = rest.length > 0 ? ` (and ${rest.length} more from Sass)` : "";
  return [{ ...first, message: first.message.split("\n")[0] + more, fold: "sass" }];
}

/** Compiles one sheet. It fails with the place of the first error. */
export function compile(sheet: SourceFile, project: ProjectFiles, inputs: FeatureInputs): Compiled {
  const importer = new ProjectImporter(project, inputs);
  function locate({ url, start }: SourceSpan): SourceLocation {
    const source = url && importer.sources.get(fileOfUrl(url));
    return source ? locationAt(source, start.offset) : { file: sheet.path };
  }

  const said: Diagnostic[] = [];
  const deprecated: Diagnostic[] = [];
  const logger: Logger = {
    debug: (message, { span }) => void said.push(warning(message, locate(span))),
    warn(message, { deprecation, span, stack }) {
      const place = span ? locate(span) : placesIn(stack)[0] ?? { file: sheet.path };
      if (!deprecation) said.push(warning(message, place));
      // An author cannot mend a package.
      else if (!place.file.startsWith("node_modules/")) deprecated.push(warning(message, place));
    },
  };

  const url = urlOfFile(sheet.path);
  const { contents, syntax } = importer.load(url);
  // Jekyll wants these lines. Sass may take them for a selector, and spoil a rule in silence.
  if (/^---\s*\n/.test(contents)) {
    fail("a Sass file has no front matter", {
      file: sheet.path,
      line: 1,
      hint: "remove it, with both its --- lines",
    });
  }
  try {
    const { css } = compileString(contents, {
      url,
      syntax,
      importer,
      importers: [importer],
      logger,
      // Without this, Sass adds a notice of how many warnings it has left out.
      verbose: true,
      // Bootstrap and others can be configured in no other way.
      silenceDeprecations: ["import"],
    });
    const sources = [...importer.sources.values()];
    return {
      css: css + "\n",
      sources: sources.map(({ path }) => path),
      reads: [...importer.reads],
      warnings: [...sources.flatMap(({ warnings }) => warnings), ...summarise(said, deprecated)],
    };
  } catch (thrown) {
    if (importer.failure) throw importer.failure;
    if (thrown instanceof RangeError) {
      fail("a mixin or a function calls itself without end", { file: sheet.path });
    }
    if (!(thrown instanceof Exception)) throw thrown;
    const [message, ...advice] = thrown.sassMessage.split(/\n+/);
    return fail(message, {
      ...locate(thrown.span),
      chain: placesIn(thrown.sassStack).slice(1),
      hint: advice.join(" ") || undefined,
    });
  }
}
