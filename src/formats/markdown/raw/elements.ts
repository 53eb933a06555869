// What HTML says of its elements, by name.

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** The elements that have no content and no closing tag. */
export const VOID = names(`
  area base basefont bgsound br col embed frame hr image img input keygen link meta param source
  track wbr`);

/** The elements whose closing tag may be left out. */
export const SELF_ENDING = names(`
  body caption colgroup dd dt head html li optgroup option p rb rp rt rtc tbody td tfoot th thead
  tr`);

/** The elements whose content is hidden, or is not shown as prose. */
export const HIDING = names(`
  audio button canvas datalist details dialog math meter noscript object pre progress select svg
  template video`);

/**
 * The roots of SVG and MathML, inside which other element names and self-closing tags are valid.
 */
export const FOREIGN = names("math svg");

/** Templates wrap a body in these, so a closing tag with no opening one would close theirs. */
export const WRAPPERS = names(`
  article aside blockquote center dd details div dl figure footer form header li main nav ol
  section table td tr ul`);

const OTHERS = names(`
  a abbr acronym address applet b bdi bdo big blink cite code data del dfn dir em fieldset
  figcaption font frameset h1 h2 h3 h4 h5 h6 hgroup i iframe ins kbd label legend listing map mark
  marquee menu nobr noembed noframes output picture plaintext q ruby s samp script search slot
  small span strike strong style sub summary sup textarea time title tt u var xmp`);

/** Whether a browser knows an element of this name, or may be taught it, as a custom element. */
export function isElement(name: string): boolean {
  return name.includes("-") ||
    [VOID, SELF_ENDING, HIDING, WRAPPERS, OTHERS].some((known) => known.has(name));
}
