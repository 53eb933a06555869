import { FAILSAFE_SCHEMA, loadAll, YAMLException } from "js-yaml";
import { type Data, DataError, toData } from "./data.ts";

/** Reads YAML, with every scalar as text. Several documents in one file make a list. */
export function readYamlData(text: string): Data {
  try {
    // Editors and web pages put no-break spaces into indentation, where YAML takes them for text.
    const spaced = text.replace(
      /^[ \u00a0]*(?:-\u00a0)?/gm,
      (gap) => gap.replaceAll("\u00a0", " "),
    );
    const documents = loadAll(spaced, { schema: FAILSAFE_SCHEMA }).filter((it) => it);
    return toData(documents.length > 1 ? documents : documents[0]);
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const hint = 'check the indentation, and put quotes round a value that has ": " in it';
    throw new DataError(thrown.reason, (thrown.mark?.line ?? 0) + 1, hint);
  }
}
