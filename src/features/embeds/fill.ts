// Fills the hole of an embed with part of another body. That part's own holes are filled for its
// own post, so its links and images lead where they do on its page.
import { quote, warning } from "../../base/diagnostics.ts";
import { postHtml } from "../../expander/post_calls.ts";
import type { BodyPlacement } from "../../expander/scope.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import type { Embed, Fragment } from "../../formats/markdown/body.ts";
import { withFragment } from "../../links/post_links.ts";
import type { SeenLink } from "../../links/render_log.ts";
import { ownLanguageOf } from "../../loader/languages.ts";
import type { PostView } from "../../loader/views.ts";
import { withEmbeddedIds } from "./ids.ts";
import { type Part, partOf } from "./parts.ts";

/**
 * The most notes that one embed may show, counting those inside them. Ten notes that each embed the
 * next ten times would otherwise fill the memory.
 */
const MOST_NOTES = 100;

/** Why an embed shows less than it asks for. */
interface Problem {
  readonly message: string;
  readonly hint: string;
}

const CYCLE: Problem = {
  message: "leads to a note that would show itself, so that is only a link",
  hint: "leave out the ! of one of the embeds",
};
const TOO_MANY: Problem = {
  message: `leads to over ${MOST_NOTES} embeds, so the rest are only links`,
  hint: "leave out the ! of some of them",
};
const HELD_BACK: Problem = {
  message: "shows nothing, because that note is held back",
  hint: "publish the note, or remove the embed",
};
const NO_NOTE: Problem = {
  message: "shows nothing, because no note has that name",
  hint: "check the name, or write ![](…) for an image",
};
const NO_PART: Problem = {
  message: "is only a link, because the note has no such heading or block",
  hint: "check what follows the #",
};

/** The filling of an outermost embed. */
interface Run {
  /** The embeds that are being filled, each as `keyOf` gives it. */
  readonly open: Set<string>;
  notes: number;
  /** One that only the embeds together have. The others are told on the page that has the embed. */
  problem?: Problem;
}

const keyOf = ({ embed }: Embed, post: PostView): string =>
  `${embed.number} ${post.document.source}`;

const languageOf = ({ document, category }: PostView): string =>
  (ownLanguageOf(document) ?? category.language).code;

function embedsIn(fragment: Fragment): Embed[] {
  return fragment.flatMap((part) => {
    if (typeof part === "string") return [];
    if ("partial" in part) return embedsIn(part.inner ?? []);
    return "embed" in part ? [part] : [];
  });
}

/** The link to what is embedded, or its text where that has no page. */
function linkTo(embed: Embed, { post, context }: BodyPlacement, id?: string): string {
  const link = id === undefined
    ? embed
    : { ...embed, headingPath: undefined, after: withFragment(embed.after, id) };
  if (link.name === "") return link.before + link.after;
  return context.postLinks.optionalLink(link, post, context.log);
}

function warn(embed: Embed, { message, hint }: Problem, placement: BodyPlacement): void {
  const { post, context: { postLinks, log }, isOwnBody } = placement;
  if (!isOwnBody) return;
  log.warnings.push(warning(`${quote(embed.written)} ${message}`, {
    ...postLinks.locate(embed.written, post),
    hint,
    fold: message,
  }));
}

function shownHtml(embed: Embed, note: PostView, part: Part, placement: BodyPlacement): string {
  const { post, context, context: { postLinks, log } } = placement;
  const links: SeenLink[] | undefined = log.links && [];
  const filled = postHtml(part.fragment, {
    ...placement,
    post: note,
    context: { ...context, log: { ...log, links } },
    isOwnBody: false,
  });
  // A link to one of the note's own ids means something else here, and its page checks that.
  for (const link of links ?? []) if (!link.url.startsWith("#")) log.links!.push(link);
  const url = embed.name === "" ? "" : postLinks.wikilinkUrl(embed, post, log);
  const html = withEmbeddedIds(filled, embed.embed.number, url);
  const language = languageOf(note);
  const lang = language === languageOf(post) ? "" : ` lang="${escapeHtml(language)}" dir="auto"`;
  const source = `<p class="embed-source">${linkTo(embed, placement, part.id)}</p>`;
  return `<div class="embed"${lang}>\n${html}\n${source}\n</div>`;
}

/** Fills the embeds of one build. Filling is synchronous, so one run is under way at a time. */
export class EmbedFiller {
  private run?: Run;

  /** The HTML of an embed, in one of the places where its post is shown. */
  html(embed: Embed, placement: BodyPlacement): string {
    if (this.run) return this.fill(embed, placement, this.run);
    const run: Run = this.run = { open: new Set(), notes: 0 };
    try {
      const html = this.fill(embed, placement, run);
      if (run.problem) warn(embed, run.problem, placement);
      return html;
    } finally {
      this.run = undefined;
    }
  }

  private fill(embed: Embed, placement: BodyPlacement, run: Run): string {
    const { post, context, context: { postLinks, log } } = placement;
    function asLink(problem?: Problem): string {
      if (problem) warn(embed, problem, placement);
      return `<p>${linkTo(embed, placement)}</p>`;
    }

    const note = embed.name === "" ? post : postLinks.noteOf(embed.name, post, log);
    if (note === "held back") return asLink(HELD_BACK);
    if (!note) {
      // Any other file is a link, and the link check reports a name that means nothing.
      return asLink(log.links || postLinks.wikilinkUrl(embed, post, log) ? undefined : NO_NOTE);
    }
    if (++run.notes > MOST_NOTES) {
      run.problem = TOO_MANY;
      return asLink();
    }
    const part = partOf(context.bodyOf(note, log).html, embed.embed.parts);
    if (!part) return asLink(NO_PART);
    log.sources.add(note.document.source);

    const key = keyOf(embed, post);
    run.open.add(key);
    const isCycle = embedsIn(part.fragment).some((inner) => run.open.has(keyOf(inner, note)));
    if (isCycle) run.problem ??= CYCLE;
    const html = isCycle ? asLink() : shownHtml(embed, note, part, placement);
    run.open.delete(key);
    return html;
  }
}
