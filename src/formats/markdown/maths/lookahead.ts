/**
 * Finds the next match of patterns in one text. It remembers each answer, so that many openers
 * that lack a closer do not each search the rest of the text.
 */
export class Lookahead {
  private readonly searches = new Map<string, { regex: RegExp; from: number; found: number }>();

  constructor(private readonly text: string) {}

  /** The offset of the first match at or after `from`, or else the length of the text. */
  next(pattern: string, from: number): number {
    let search = this.searches.get(pattern);
    if (search && search.from <= from && from <= search.found) return search.found;
    const regex = search?.regex ?? new RegExp(pattern, "gi");
    regex.lastIndex = from;
    search = { regex, from, found: regex.exec(this.text)?.index ?? this.text.length };
    this.searches.set(pattern, search);
    return search.found;
  }
}
