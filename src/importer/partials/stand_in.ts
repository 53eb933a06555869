// A partial for a shortcode that cannot be translated, made from what its calls pass to it.
import type { Call } from "../bodies/body.ts";
import { hasMarkup } from "../bodies/embeds.ts";
import {
  ADDRESS,
  AUDIO,
  isStyle,
  isUnnamed,
  LOOKS,
  PICTURE,
  styleKeys,
  VIDEO,
  WORDS,
} from "./given.ts";
import { argumentName, type NewPartial } from "./translate.ts";

const ASIDE = /alert|admonition|aside|callout|notice|quote|^(?:note|tip|info|warning|hint)$/;

type Role = "picture" | "video" | "audio" | "link" | "alt" | "words" | "other";

function roleOf(name: string, values: readonly string[]): Role {
  const mostly = (pattern: RegExp): boolean =>
    values.filter((value) => pattern.test(value)).length * 2 >= values.length;
  if (/^alt|_alt$/.test(name)) return "alt";
  if (/href|link$/.test(name) && !mostly(/^(?:true|false)$/)) return "link";
  if (mostly(PICTURE)) return "picture";
  if (mostly(VIDEO)) return "video";
  if (mostly(AUDIO)) return "audio";
  if (mostly(ADDRESS)) return /^(?:img|image|photo|picture)/.test(name) ? "picture" : "link";
  if (
    LOOKS.test(name) || !isUnnamed(name) && values.every(isStyle) ||
    mostly(/^(?:true|false|\d+(?:[.x]\d+)?(?:px|%|r?em)?|left|right|center)$/i)
  ) {
    return "other";
  }
  return WORDS.test(name) || name.startsWith("arg") || mostly(/\S \S/) ? "words" : "other";
}

/** The arguments of a call, with those that only style it joined as `look`. */
function withLook({ args }: Call): Map<string, string> {
  const keys = styleKeys(args);
  const look = keys.map((key) => args.get(key)).join(" ");
  const others = [...args].filter(([key]) => !keys.includes(key));
  return new Map(look ? [...others, ["look", look]] : others);
}

/**
 * Shows the picture, link, words and inner text that the calls give, with the name as its class. A
 * call that gives none of those shows its name, so that the author can see where something was.
 */
export function standIn(name: string, calls: readonly Call[]): NewPartial {
  const given = calls.flatMap((call) => [...withLook(call)])
    .filter(([key, value]) => value !== "" && key !== "look");
  const roles = Array.from(
    Map.groupBy(given, ([key]) => key),
    ([key, pairs]) => ({ key, role: roleOf(key, pairs.map(([, value]) => value)) }),
  ).filter(({ role }) => role !== "other");
  const keysOf = (role: Role): string[] =>
    roles.filter((it) => it.role === role).map((it) => it.key);
  const namesOf = (role: Role): string[] => keysOf(role).map(argumentName);
  const each = (role: Role, html: (value: string) => string): string[] =>
    namesOf(role).map((key) => `<== if ${key} ${html(`<== ${key}`)}<== /if`);

  const [alt] = namesOf("alt");
  const [link] = keysOf("picture").length > 0 ? namesOf("link") : [];
  const linked = (html: string): string =>
    link ? `<== if ${link} <a href="<== ${link}">${html}</a><== else ${html}<== /if ` : html;
  const media = [
    ...each("picture", (src) => linked(`<img src="${src}" alt="${alt ? `<== ${alt}` : ""}">`)),
    ...each("video", (src) => `<video src="${src}" controls preload="metadata"></video>`),
    ...each("audio", (src) => `<audio src="${src}" controls preload="metadata"></audio>`),
  ];
  const links = each("link", (href) => `<a href="${href}">${href}</a>`).slice(link ? 1 : 0);
  const markdown = keysOf("words")
    .filter((key) => calls.some((call) => hasMarkup(call.args.get(key) ?? "")));
  const hasInner = markdown.length > 0 || calls.some((call) => call.inner !== undefined);
  const inner = hasInner ? ["<== if inner <== inner<== /if"] : [];
  const isEmpty = (call: Call): boolean =>
    !call.inner?.trim() &&
    !roles.some(({ key, role }) => role !== "alt" && withLook(call).get(key));
  const missing = calls.some(isEmpty) ? ["<== if missing <span>[<== missing]</span><== /if"] : [];
  const words = [...each("words", (text) => `<span>${text}</span>`), ...links, ...missing];

  let [element, lines] = ["span", [...words, ...inner]];
  if (media.length > 0) {
    const caption = lines.length > 0 ? ["<figcaption>", ...lines, "</figcaption>"] : [];
    [element, lines] = ["figure", [...media, ...caption]];
  } else if (hasInner && ASIDE.test(name)) element = "blockquote";
  else if (calls.some((call) => call.inner?.includes("\n"))) element = "div";
  const inside = lines.map((line) => `  ${line}\n`).join("");
  return {
    text: `<${element} class="${name.replace(/[^\w-]+/g, "-")}">\n${inside}</${element}>\n`,
    reads: new Set(roles.map((it) => it.key)),
    links: new Set(
      roles.filter(({ role }) => role !== "words" && role !== "alt").map((it) => it.key),
    ),
    markdown: new Set(markdown),
    argumentsOf(call) {
      const args = withLook(call);
      const values = [...args].filter(([key, value]) =>
        key === "id" || key !== "look" && !LOOKS.test(key) && !isStyle(value)
      );
      const label = [name.replace(/\.\w+$/, ""), ...values.map(([, value]) => value)].join(" ");
      if (!isEmpty(call)) return args;
      return new Map([...args].filter(([key]) => !isUnnamed(key))).set("missing", label.trim());
    },
  };
}
