// Which part of each page is the author's text, and which is the template's. Pages of one template
// agree on where the text is, so each page names a place, and the place with most votes wins.
import { memoise, sum, tally } from "../../base/collections.ts";
import { type Block, leavesOf, type Outline, PROSE } from "./outline.ts";
import { lettersIn } from "./words.ts";

/** Where a page's text is. */
export interface BodyPlace {
  readonly holder: Block;
  /** The children of the holder that are the text. */
  readonly blocks: readonly Block[];
  /** Whether it is where the site's articles have theirs. */
  readonly isUsual: boolean;
}

/** Matches the names of blocks that stand round a text, by HTML's tags or the usual classes. */
const AROUND = /^(?:header|footer|nav|aside|form)\b|\..*(?:comment|disqus|sidebar|related)/i;
const FOOTNOTES = /(?:foot|end)-?notes|references|bibliography/i;

/** A page's vote weighs as much as it has words, up to this limit. */
const FULL_VOTE = 200;

/** A line of the template, such as a byline, has fewer words than this. */
const SHORT = 40;

const keyOf = (leaf: Block): string => `${leaf.selector} ${leaf.text}`;

function blocksBelow(block: Block): Block[] {
  return [block, ...block.children.flatMap(blocksBelow)];
}

/** Finds the text of each page of a site. */
export class Bodies {
  private readonly counts: ReadonlyMap<string, number>;
  private readonly votes = new Map<string, number>();
  /** For the selector of a holder, the names of the template's blocks inside it. */
  private readonly templateBlocks = new Map<string, Set<string>>();

  /** `articles` are those of the `pages` that seem to be posts. */
  constructor(private readonly pages: readonly Outline[], articles: readonly Outline[]) {
    this.counts = tally(pages.flatMap(({ leaves }) => [...new Set(leaves.map(keyOf))]));
    for (const { root } of articles) {
      const holder = this.descend(root, 0.5);
      const vote = Math.min(FULL_VOTE, this.weightOf(holder));
      this.votes.set(holder.selector, (this.votes.get(holder.selector) ?? 0) + vote);
    }
    const holders = articles.flatMap((page) => this.elected(page) ?? []);
    for (const [selector, alike] of Map.groupBy(holders, (it) => it.selector)) {
      this.templateBlocks.set(selector, this.templateBlocksIn(alike));
    }
  }

  /** How many pages have this text in this place. */
  countOf(leaf: Block): number {
    return this.counts.get(keyOf(leaf)) ?? 0;
  }

  /** Whether most pages have this text in this place. */
  isFixed(leaf: Block): boolean {
    return leaf.text !== "" &&
      this.countOf(leaf) >= Math.max(3, this.pages.length / 2);
  }

  /** How much of the page's own text a block holds. */
  readonly weightOf: (block: Block) => number = memoise((block: Block): number => {
    const own = block.children.length > 0
      ? sum(block.children.map(this.weightOf))
      : (block.words + (block.hasMedia ? 1 : 0) + block.links.length / 10) *
        (this.isFixed(block) ? 0.01 : 1);
    // A wrapper of the whole page may well have a class such as `has-sidebar`.
    const isWrapper = block.children.some((child) => /^(?:main|article)$/.test(child.tag));
    const isAround = AROUND.test(block.name) && !isWrapper && !/^(?:main|article)$/.test(block.tag);
    return isAround ? own / 20 : own;
  });

  /** Goes down while one wrapper, with no text beside it, holds over a `share` of the words. */
  private descend(block: Block, share: number): Block {
    const total = this.weightOf(block);
    const next = block.children.find((child) => this.weightOf(child) > total * share);
    if (!next || PROSE.test(next.tag) || next.tag === "text") return block;
    const isData = next.tag === "table" && next.children.some((it) => it.children.length > 3);
    const others = block.children.filter((child) => child !== next);
    const beside = others.filter(({ tag, name }) =>
      name === next.name && name !== tag || tag === "text" ||
      PROSE.test(tag) && !/^h[12]$/.test(tag)
    );
    const isAmongText = sum(beside.map(this.weightOf)) > Math.min(SHORT, total / 10);
    return isAmongText || isData ? block : this.descend(next, share);
  }

  /** The block of a page that has the most votes, if it has a fair part of the page's words. */
  private elected({ root }: Outline): Block | undefined {
    const total = this.weightOf(root);
    const votesOf = (block: Block): number => this.votes.get(block.selector) ?? 0;
    const best = blocksBelow(root).filter((block) => votesOf(block) > 0)
      .sort((a, b) => votesOf(b) - votesOf(a) || this.weightOf(b) - this.weightOf(a))[0];
    if (!best) return undefined;
    const isWinner = votesOf(best) >= sum([...this.votes.values()]) / 5;
    const weight = this.weightOf(best);
    const isFair = weight >= total * (isWinner ? 0.1 : 0.7) || total - weight < SHORT;
    const isAlone = best.parent?.children.every((it) =>
      it === best || it.name !== best.name || it.name === it.tag || this.weightOf(it) < 1
    );
    return isFair && isAlone && (isWinner || votesOf(best) > FULL_VOTE) ? best : undefined;
  }

  /** The names of the short blocks that most of these holders have just once. */
  private templateBlocksIn(holders: readonly Block[]): Set<string> {
    const byName = Map.groupBy(holders.flatMap(({ children }) => children), (it) => it.name);
    const found = [...byName].filter(([name, blocks]) => {
      const pages = new Set(blocks.map((block) => block.parent)).size;
      const isAuthors = name === blocks[0].tag && (PROSE.test(name) || name === "text") ||
        FOOTNOTES.test(name) || /^(?:pre|table)\b|highlight/.test(name);
      return !isAuthors && pages >= Math.max(2, holders.length * 0.7) &&
        blocks.length <= pages * 1.1 && sum(blocks.map(this.weightOf)) < SHORT * pages;
    });
    return new Set(found.map(([name]) => name));
  }

  /** A holder's children, less the title and the template's blocks at either end. */
  private trimmed(holder: Block, title: string): Block[] {
    const isTemplate = (block: Block): boolean =>
      AROUND.test(block.name) && block.tag !== "form" && !FOOTNOTES.test(block.name) &&
        block.name !== "aside" ||
      this.templateBlocks.get(holder.selector)?.has(block.name) ||
      leavesOf(block).every((leaf) => this.isFixed(leaf));
    const isTitle = (block: Block): boolean =>
      leavesOf(block).some(({ tag, text }) => /^h[1-3]$/.test(tag) && lettersIn(text) === title) &&
      this.weightOf(block) < SHORT;
    const { children } = holder;
    const titleAt = children.slice(0, 4).findIndex(isTitle);
    const hasTextAbove = children.slice(0, Math.max(0, titleAt))
      .some((block) =>
        block.name === "p" && !isTemplate(block) || this.weightOf(block) > SHORT / 4
      );
    let [start, end] = [hasTextAbove ? 0 : titleAt + 1, children.length];
    while (start < end && isTemplate(children[start])) start++;
    const isBlank = (block: Block): boolean => block.tag === "hr" || block.tag === "br";
    for (let at = end - 1; at >= start; at--) {
      if (isTemplate(children[at])) end = at;
      else if (!isBlank(children[at])) break;
    }
    return children.slice(start, end);
  }

  /** Where the text is in a page with this title. */
  placeIn(page: Outline, title: string | undefined): BodyPlace {
    const elected = this.elected(page);
    const holder = elected ?? this.descend(page.root, 0.85);
    return { holder, blocks: this.trimmed(holder, lettersIn(title)), isUsual: holder === elected };
  }
}
