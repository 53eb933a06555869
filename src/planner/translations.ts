import { urlOf } from "../base/urls.ts";
import { withoutIndex } from "../loader/placement.ts";
import type { Output } from "./output.ts";
import { PageOutput } from "./page_plan.ts";

const isUnlisted = ({ plan }: PageOutput): boolean => !!plan.page.post?.document.unlisted;

/** Tells each page of its versions in other languages, which are those of the same name. */
export function linkPageTranslations(outputs: readonly Output[]): void {
  const pages = outputs.filter((output) => output instanceof PageOutput);
  for (const versions of Map.groupBy(pages, ({ route }) => route.name).values()) {
    for (const version of versions) {
      version.translations = versions
        .filter((other) => other.site !== version.site)
        .filter((other) => isUnlisted(version) || !isUnlisted(other))
        .map(({ site: { language, address }, route, plan: { title } }) => {
          return { language, url: urlOf(address, withoutIndex(route.url)), title };
        });
    }
  }
}
