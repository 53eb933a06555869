import { error } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { explainUrl, type Explanation, URL_PARTS } from "../check/explain.ts";
import { loadAndPlan } from "../generator/load_and_plan.ts";
import { HIDDEN_PASSWORD, withoutPassword } from "../base/urls.ts";
import type { Invocation } from "./flags.ts";
import { report } from "./report.ts";
import { counted } from "../base/text.ts";
import { print, printable } from "./terminal.ts";

const LONGEST_VALUE = 300;

function rowsOf(
  it: Explanation,
  rulesFile?: string,
): (readonly [label: string, value: string | null])[] {
  const shown = {
    ...it,
    href: it.href && withoutPassword(it.href),
    password: it.password && HIDDEN_PASSWORD,
  };
  const noOutput = it.internal && it.redirects.length === 0 ? "none: nothing is at this URL" : null;
  return [
    ["kind", it.kind],
    ...URL_PARTS.map((part) => [part, shown[part] === "null" ? null : shown[part]] as const),
    ...it.query.map(([name, value]) => ["query", `${name} = ${value}`] as const),
    ["media type", it.data && it.data.mediaType],
    ["size", it.data && counted(it.data.size, "byte")],
    ...it.redirects.map(({ status, to, line }) =>
      [
        "redirect",
        `${status} to ${withoutPassword(to)}${line ? ` (${rulesFile}:${line})` : ""}`,
      ] as const
    ),
    ...it.headers.map(([name, value]) => ["header", `${name}: ${value}`] as const),
    ["output", it.output ?? noOutput],
    ...it.sources.map((source) => ["source", source] as const),
  ];
}

/** Explains a URL. Outside a project it still gives the URL's parts. */
export async function run({ options, subject, json, directory }: Invocation): Promise<number> {
  const hasProject = directory !== "." || entryAt(`${options.root}/static`);
  const planned = hasProject ? await loadAndPlan(options) : undefined;
  const explanation = await explainUrl(subject, planned);
  const rulesFile = planned?.plan.outputs.get("_redirects")?.sources()[0];
  const lines = rowsOf(explanation, rulesFile).filter(([, value]) => value).map(
    ([label, value]) => {
      const cut = value!.length > LONGEST_VALUE ? value!.slice(0, LONGEST_VALUE) + "…" : value!;
      return label.padEnd(12) + printable(cut);
    },
  );
  print(json ? JSON.stringify(explanation, null, 2) : lines.join("\n"));
  if (explanation.kind !== "invalid") return 0;
  // The message does not repeat the URL, because a password in an invalid URL cannot be found and
  // hidden.
  report([error("that is not a valid URL", { hint: "check its host and its port" })]);
  return 1;
}
