// What an import did, as the data of its report.
import { type OldPage, type OldSite, wasPublic } from "./old/site.ts";
import type { Tree } from "./old/tree.ts";
import type { Project } from "./project/project.ts";
import type { Verdict } from "./verify.ts";

/** What an import did. */
export interface Imported extends Verdict {
  readonly generator: string;
  readonly posts: number;
  readonly pages: number;
  /** Posts and pages that the old site did not publish. */
  readonly held: number;
  readonly files: number;
}

/** Gathers what each step of an import found. `others` are the steps that only add to it. */
export function summarize(
  site: OldSite,
  tree: Tree,
  { layout, notes, findings }: Project,
  verdict: Verdict,
  ...others: Pick<Verdict, "findings" | "diagnostics">[]
): Imported {
  const all = layout.placed.map(({ page }) => page);
  const count = (kind: OldPage["kind"]): number =>
    all.filter((page) => page.kind === kind && wasPublic(page)).length;
  const steps = [{ findings, diagnostics: [...tree.notes, ...notes] }, verdict, ...others];
  return {
    ...verdict,
    findings: steps.flatMap((step) => step.findings),
    diagnostics: steps.flatMap((step) => step.diagnostics),
    generator: site.generator,
    posts: count("post"),
    pages: count("page"),
    held: all.filter((page) => !wasPublic(page)).length,
    files: layout.copies.size,
  };
}
