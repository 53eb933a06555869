import { FAILSAFE_SCHEMA, loadAll, type LoadOptions, nullCoreTag, YAMLException } from "js-yaml";
import { type Data, DataError, toData } from "./data.ts";

/** Every scalar is text, except that `null` and `~` without quotes are no value. */
export const TEXT_SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag);

/** Each repair parses the file again, so there is a limit to them. */
const MAX_REPAIRS = 100;

/**
 * Indentation that is deeper than any key's. It is safe to add inside quotes or brackets, where
 * indentation has no meaning.
 */
const DEEP_INDENT = " ".repeat(80);

/**
 * Parses YAML as Jekyll and Hugo do. Against the standard, they let quoted text and brackets go on
 * at the margin, so such lines are indented first. Throws the first fault if that does not help.
 */
export function parseYaml(text: string, options: LoadOptions): unknown[] {
  const lines = text.split("\n");
  let firstFault: unknown;
  for (let repairs = 0; repairs < MAX_REPAIRS; repairs++) {
    try {
      return loadAll(lines.join("\n"), options);
    } catch (thrown) {
      firstFault ??= thrown;
      if (!(thrown instanceof YAMLException) || thrown.reason !== "deficient indentation") break;
      const line = thrown.mark?.line ?? lines.length;
      if (!lines[line]?.trim()) break;
      lines[line] = DEEP_INDENT + lines[line].trimStart();
    }
  }
  throw firstFault;
}

/** Reads YAML, with every scalar as text. Several documents in one file make a list. */
export function readYamlData(text: string): Data {
  try {
    // Editors and web pages put no-break spaces into indentation, where YAML takes them for text.
    const spaced = text.replace(
      /^[ \u00a0]*(?:-\u00a0)?/gm,
      (gap) => gap.replaceAll("\u00a0", " "),
    );
    const documents = parseYaml(spaced, { schema: TEXT_SCHEMA }).filter((it) => it);
    return toData(documents.length > 1 ? documents : documents[0]);
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const hint = 'check the indentation, and put quotes round a value that has ": " in it';
    throw new DataError(thrown.reason, (thrown.mark?.line ?? 0) + 1, hint);
  }
}
