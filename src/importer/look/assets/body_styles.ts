// The style sheet that makes tino's markup look as the old site's did.
import type { Element, Root } from "hast";
import { commonest, tally } from "../../../base/collections.ts";
import { attributeOf, find, findAll } from "../../html/tree.ts";
import { calloutRules } from "./callouts.ts";
import { ALWAYS, winnersOf } from "./cascade.ts";
import { codeRules } from "./code.ts";
import { contentsLook } from "./contents.ts";
import { type NewRule, plainRule, sheetText } from "./new_rules.ts";
import { anchorRules, footnoteRules, textRules } from "./prose.ts";
import { pathsIn, type Sample, selectorOf } from "./samples.ts";
import type { Scripts } from "./scripts.ts";
import type { Sheets } from "./sheets.ts";

/** An old post's page, and the element of it that held the post's body. */
export interface OldPost {
  readonly page: Root;
  readonly body: Element;
}

/** The new rules, and what was learnt on the way. */
export interface BodyStyles {
  readonly css: string;
  /** Rules for the end of each old sheet that is switched on and off, by its URL. */
  readonly additions: ReadonlyMap<string, string>;
  /** A script that the rules go with. */
  readonly script?: string;
  /** The addresses of sheets that the old bodies linked to, and that the rules may depend on. */
  readonly links: readonly string[];
  readonly hasAnchors: boolean;
  readonly hasLineNumbers: boolean;
  /** Whether the old code had colours that could not be found. */
  readonly lacksColours: boolean;
}

const SEARCH = [
  plainRule("tino-search", "display: block"),
  plainRule("tino-search label", "display: block"),
  plainRule("tino-search label span", "position: absolute; clip-path: inset(50%)"),
  plainRule(
    "tino-search :is(input, button)",
    "box-sizing: border-box; padding: .5em .8em; border: 1px solid #8888; border-radius: 4px; " +
      "background: none; color: inherit; font: inherit",
  ),
  plainRule("tino-search label input", "width: 100%"),
  plainRule("tino-search [hidden]", "display: none !important"),
  plainRule("tino-search [role=status]", "margin: 1em 0; opacity: .7"),
  plainRule("tino-search > ol", "margin: 0; padding: 0 !important; list-style: none !important"),
  plainRule("tino-search li", "margin: 0 0 1.5em"),
  plainRule("tino-search li::before", "content: none !important"),
  plainRule("tino-search li a", "font-size: 1.15em; font-weight: bold"),
  plainRule("tino-search li p", "margin: .25em 0 0"),
  plainRule("tino-search mark", "all: unset !important; background: #fc04 !important"),
];

/** Rules that show a post which the old sheets hid until a script had run. */
function revealRules({ body, cascade }: Sample): NewRule[] {
  return body.flatMap((_, at) => {
    const path = body.slice(0, at + 1);
    const look = winnersOf(cascade.rulesFor(path), ALWAYS);
    const isHidden = look.some(({ name, value }) =>
      /^(?:opacity:0|visibility:hidden)$/.test(`${name}:${value}`)
    );
    if (!isHidden || look.some(({ name }) => name.startsWith("animation"))) return [];
    const shown = "opacity: 1 !important; visibility: visible !important";
    return [plainRule(selectorOf(path), shown)];
  });
}

/** Some highlighters link to their sheet from the body of each post that has code. */
function sheetsInBodies(posts: readonly OldPost[]): string[] {
  const withCode = posts.filter(({ body }) => find(body, "pre"));
  const links = withCode.flatMap(({ body }) => [
    ...new Set(
      findAll(body, (it) => attributeOf(it, "rel") === "stylesheet")
        .map((it) => attributeOf(it, "href")),
    ),
  ]);
  return [...tally(links)].filter(([, count]) => count > withCode.length / 2).map(([href]) => href);
}

/** Works out the rules from the old posts, whose pages have been cleaned. */
export async function bodyStyles(
  posts: readonly OldPost[],
  sheets: Sheets,
  scripts: Scripts,
): Promise<BodyStyles> {
  const samples = posts.flatMap((post): Sample[] => {
    const paths = [...pathsIn(post.page)];
    const body = paths.find((path) => path.at(-1) === post.body);
    const cascade = sheets.cascadeOf(post.page);
    return body ? paths.map((path) => ({ element: path.at(-1)!, path, body, cascade })) : [];
  });
  const holders = samples.filter(({ element, body }) => element === body.at(-1));
  const typical = commonest(holders, ({ body }) => selectorOf(body));
  const scope = typical ? selectorOf(typical.body) : "body";
  const code = typical && await codeRules(samples, typical);
  const anchors = anchorRules(samples, scope);
  const contents = contentsLook(samples, scripts);
  const sections = Object.entries({
    "What a script used to show": typical ? revealRules(typical) : [],
    "Text, tables and figures": textRules(samples, scope),
    "Headings that link to themselves": anchors,
    "Contents": contents.rules,
    "Code": code?.rules ?? [],
    "Footnotes": footnoteRules(samples),
    "Callouts": calloutRules(samples),
    "Search results": SEARCH,
  });
  const bySheet = Map.groupBy(sections.flatMap(([, rules]) => rules), (it) => it.condition.sheet);
  bySheet.delete("");
  const css = sections.map(([title, rules]) => {
    const text = sheetText(rules.filter(({ condition }) => !condition.sheet));
    return text && `\n/* ${title} */\n${text}`;
  });
  return {
    css: `/* Makes what tino writes look as the old site's markup did. */\n${css.join("")}`,
    additions: new Map(
      Array.from(bySheet, ([url, rules]) => [
        url,
        `\n/* The same look for what tino writes. */\n${sheetText(rules)}`,
      ]),
    ),
    script: contents.script,
    links: sheetsInBodies(posts),
    hasAnchors: anchors.length > 0,
    hasLineNumbers: code?.hasNumbers ?? false,
    lacksColours: code?.lacksColours ?? false,
  };
}
