import { once } from "../base/collections.ts";
import { type Diagnostic, didYouMean, quote, warning } from "../base/diagnostics.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Site } from "../loader/site.ts";
import { caseFold } from "../base/paths.ts";
import { metaTagExample } from "../base/settings.ts";
import { missingPartial, type Surroundings } from "./inclusions.ts";
import type { Tally, ValueName } from "./tree.ts";
import { BUILT_IN } from "./values.ts";

const TALLY = /^(.+)\.(total|available|extra)(-attr)?$/;
const FILE_NAME = /\/|\.(?:svg|css|js|json|txt|md|xml)$/i;

function tallyOf(name: string, { catalogue, category }: Surroundings): Tally | undefined {
  const [, type, word, attribute] = TALLY.exec(name) ?? [];
  const selection = type ? catalogue.select(type, category) : undefined;
  if (!selection || selection.tagIndex !== undefined) return undefined;
  return { set: selection.set, of: word === "extra" ? word : "total", asAttribute: !!attribute };
}

/** Says what the names of values mean, and which of them nothing defines. */
export class Names {
  private readonly defined = once(() => {
    const { values, posts, held } = this.site;
    const keys = new Set([...BUILT_IN, ...values.keys()]);
    for (const key of values.keys()) keys.add(`site.${key}`);
    for (const { document } of [...held, ...posts]) {
      for (const key in document.values) keys.add(key);
    }
    return keys;
  });

  constructor(private readonly site: Site) {}

  /** A name's meaning, with a fault if it has none. */
  read(written: string, where: Surroundings): { name: ValueName; fault?: Diagnostic } {
    const name = { key: caseFold(written), tally: tallyOf(written, where) };
    const isKnown = name.tally || BUILT_IN.has(name.key) || this.defined().has(name.key);
    if (isKnown || this.site.options.excludeContent) return { name };
    if (FILE_NAME.test(written)) return { name, fault: missingPartial(written, this.site) };
    const message = `nothing defines ${quote(written)}, so it is empty`;
    return { name, fault: warning(message, { hint: this.hintFor(written, where) }) };
  }

  private hintFor(written: string, { catalogue }: Surroundings): string {
    const { partials, settings } = this.site;
    const define = `add "${written}: …" to a post`;
    if (partials.has(`${written}.html`)) return `did you mean "${written}.html"? If not, ${define}`;
    const tallies = catalogue.names().flatMap((type) => [`${type}.total`, `${type}.extra`]);
    const close = didYouMean(written, [...this.defined(), ...tallies, ...partials.keys()]);
    if (close) return close;
    if (written === "content") return 'did you mean "body"?';
    return written.startsWith("site.")
      ? `add ${metaTagExample(settings, written.slice("site.".length), "…")} to ${PROJECT_FILE}`
      : `${define}, or write \\${settings["flow-tag"]} to show the tag itself`;
  }
}
