import {
  type Diagnostic,
  error,
  locationAt,
  quote,
  type Source,
  type SourceLocation,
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
import { type Address, siteAddress } from "../base/urls.ts";
import { isSameLanguage, Language, standardCode } from "./languages.ts";
import type { MetaTag } from "./meta_tags.ts";
import type { Site } from "./site.ts";

/** The file whose meta tags describe the project. */
export const PROJECT_FILE = "static/index.html";

const SETTING_PREFIX = "tino:";

/** `static/index.html` and the meta tags in it. */
export interface ProjectFile {
  readonly source: Source;
  readonly tags: readonly MetaTag[];
}

/** What the flags and the meta tags say. */
export interface Project extends Pick<Site, "settings" | "overrides" | "address"> {
  /** The project values of each language, the first language first. */
  readonly values: ReadonlyMap<Language, ReadonlyMap<string, string>>;
}

/** A meta tag that gives a project value. */
interface ValueTag {
  readonly name: string;
  readonly value: string;
  readonly language?: string;
  readonly locate: () => SourceLocation;
}

function readTags(
  { source, tags }: ProjectFile,
  flags: Settings,
  report: Diagnostic[],
): { valueTags: ValueTag[]; settings: Partial<Settings> } {
  const valueTags: ValueTag[] = [];
  const settings: Partial<Settings> = {};
  for (const { name: written, value, language, at, closing } of tags) {
    if (closing) continue;
    const name = caseFold(written?.trim() ?? "");
    const locate = (): SourceLocation => locationAt(source, at);
    const refuse = (message: string, hint?: string): number =>
      report.push(error(message, { ...locate(), hint }));
    if (name === "" || value === undefined) {
      const missing = flags[name ? "meta-value-attr" : "meta-key-attr"];
      refuse(
        `this ${flags["meta-tag"]} tag has no ${quote(missing)} attribute`,
        `write it as ${metaTagExample(flags, "title", "My site")}`,
      );
    } else if (name.startsWith(SETTING_PREFIX)) {
      const setting = name.slice(SETTING_PREFIX.length);
      const read = readSetting(setting, value.trim());
      if (FLAG_ONLY.has(setting)) {
        refuse(`${setting} cannot be set here`, `use --set ${setting}=${value}`);
      } else if ("problem" in read) refuse(read.problem, read.hint);
      else Object.assign(settings, read.setting);
    } else valueTags.push({ name, value, language: language?.trim(), locate });
  }
  return { valueTags, settings };
}

const toMap = (tags: readonly ValueTag[]): Map<string, string> =>
  new Map(tags.map(({ name, value }) => [name, value]));

function valuesByLanguage(
  tags: readonly ValueTag[],
  codes: readonly string[],
  report: Diagnostic[],
): Project["values"] {
  if (codes.length === 0) {
    const values = toMap(tags);
    const code = standardCode(values.get("language")?.trim() ?? "");
    if (code) values.set("language", code);
    return new Map([[new Language(code, "", false), values]]);
  }
  const byLanguage = new Map(codes.map((code, index) => {
    const own = tags.filter((tag) => tag.language && isSameLanguage(tag.language, code));
    const values = toMap([...tags.filter((tag) => !tag.language), ...own]).set("language", code);
    const givenName = toMap(own).get("language-name");
    return [new Language(code, index === 0 ? "" : code, true, givenName), values];
  }));
  for (const { language, locate } of tags) {
    if (!language || codes.some((code) => isSameLanguage(language, code))) continue;
    report.push(
      warning(`ignored this value: ${quote(language)} is not one of the site's languages`, {
        ...locate(),
        hint: `add ${language} to the setting languages`,
      }),
    );
  }
  return byLanguage;
}

function addressOf(tags: readonly ValueTag[], beta: boolean, report: Diagnostic[]): Address {
  const last = (name: string): ValueTag | undefined => tags.findLast((tag) => tag.name === name);
  const tag = last("url")?.value ? last("url") : last("link");
  const url = tag?.value.trim() ?? "";
  const address = siteAddress(url, beta);
  if (address) return address;
  report.push(warning(`ignored ${quote(url)}, which is not a web address`, {
    ...tag!.locate(),
    hint: "write it in full, such as https://example.com/",
  }));
  return siteAddress("", beta)!;
}

/** Works out the settings, the project values and the address from the flags and the meta tags. */
export function readProject(
  file: ProjectFile | undefined,
  options: BuildOptions,
  report: Diagnostic[],
): Project {
  const read = file && readTags(file, { ...DEFAULTS, ...options.settings }, report);
  const tags = read?.valueTags ?? [];
  const overrides = { ...read?.settings, ...options.settings };
  const settings = { ...DEFAULTS, ...overrides };
  // All languages share one address.
  const common = settings.languages.length > 0 ? tags.filter((tag) => !tag.language) : tags;
  const address = addressOf(common, !!options.beta, report);
  if (settings["flow-tag"] === settings["path-tag"]) {
    report.push(error(`flow-tag and path-tag are both ${quote(settings["flow-tag"])}`));
  }
  return {
    settings,
    overrides,
    address,
    values: valuesByLanguage(tags, settings.languages, report),
  };
}
