import { urlOf } from "../base/urls.ts";
import type { Page } from "../expander/scope.ts";
import { withoutIndex } from "../loader/placement.ts";
import type { Output } from "./output.ts";

/** A page in one language. */
export interface PageVersion {
  readonly output: Output;
  readonly page: Page;
  readonly title: string;
}

const isUnlisted = ({ page }: PageVersion): boolean => !!page.post?.document.unlisted;

/**
 * Tells each page of its versions in other languages, which are those of the same name. They are
 * known only once every language is planned, so this amends the pages and their cache keys.
 */
export function linkPageTranslations(pages: readonly PageVersion[]): void {
  for (const versions of Map.groupBy(pages, ({ output }) => output.route!.name).values()) {
    for (const version of versions) {
      const translations = versions
        .filter((other) => other.output.site !== version.output.site)
        .filter((other) => isUnlisted(version) || !isUnlisted(other))
        .map(({ output: { site, route }, title }) => {
          const { language, address } = site!;
          return { language, url: urlOf(address, withoutIndex(route!.url)), title };
        });
      const shown = translations.map(({ language, url, title }) => [language.name, url, title]);
      Object.assign(version.page, { translations });
      Object.assign(version.output, { cacheKey: version.output.cacheKey + JSON.stringify(shown) });
    }
  }
}
