import {
  type Diagnostic,
  error,
  locationAt,
  quote,
  type Source,
  warning,
} from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import {
  type BuildOptions,
  DEFAULTS,
  FLAG_ONLY,
  metaTagExample,
  readSetting,
  type Settings,
} from "../base/settings.ts";
import { siteAddress } from "../base/urls.ts";
import type { MetaTag } from "./meta_tags.ts";
import type { Site } from "./site.ts";

/** The file whose meta tags describe the project. */
export const PROJECT_FILE = "static/index.html";

const SETTING_PREFIX = "tino:";

/** Works out the settings, the project values and the address from the flags and the meta tags. */
export function readProject(
  index: { readonly source: Source; readonly tags: readonly MetaTag[] } | undefined,
  options: BuildOptions,
  report: Diagnostic[],
): Pick<Site, "settings" | "overrides" | "values" | "address"> {
  const flagged: Settings = { ...DEFAULTS, ...options.settings };
  const values = new Map<string, string>();
  const offsets = new Map<string, number>();
  const fromTags: Partial<Settings> = {};

  for (const { name: written, value, at, closing } of index?.tags ?? []) {
    if (closing) continue;
    const name = caseFold(written?.trim() ?? "");
    const refuse = (message: string, hint?: string): number =>
      report.push(error(message, { ...locationAt(index!.source, at), hint }));
    if (name === "" || value === undefined) {
      const { "meta-tag": tag, "meta-key-attr": nameAttribute, "meta-value-attr": valueAttribute } =
        flagged;
      refuse(
        `this ${tag} tag has no ${quote(name ? valueAttribute : nameAttribute)} attribute`,
        `write it as ${metaTagExample(flagged, "title", "My site")}`,
      );
    } else if (name.startsWith(SETTING_PREFIX)) {
      const setting = name.slice(SETTING_PREFIX.length);
      const read = readSetting(setting, value.trim());
      if (FLAG_ONLY.has(setting)) {
        refuse(`${setting} cannot be set here`, `use --set ${setting}=${value}`);
      } else if ("problem" in read) refuse(read.problem, read.hint);
      else Object.assign(fromTags, read.setting);
    } else {
      values.set(name, value);
      offsets.set(name, at);
    }
  }

  const urlName = values.get("url") ? "url" : "link";
  const url = values.get(urlName)?.trim() ?? "";
  const address = siteAddress(url, !!options.beta);
  if (!address) {
    report.push(warning(`ignored ${quote(url)}, which is not a web address`, {
      ...locationAt(index!.source, offsets.get(urlName)!),
      hint: "write it in full, such as https://example.com/",
    }));
  }
  const overrides = { ...fromTags, ...options.settings };
  const settings = { ...DEFAULTS, ...overrides };
  if (settings["flow-tag"] === settings["path-tag"]) {
    report.push(error(`flow-tag and path-tag are both ${quote(settings["flow-tag"])}`));
  }
  return { settings, overrides, values, address: address ?? siteAddress("", !!options.beta)! };
}
