// htmlparser2's tokenizer, without the twenty other modules that the package's entry point loads.
// Loading those takes about 5% of a small build's time, and tino uses none of them.
type Exports = Pick<typeof import("htmlparser2"), "QuoteType" | "Tokenizer">;

async function load(): Promise<Exports> {
  try {
    const alone = await import(new URL("Tokenizer.js", import.meta.resolve("htmlparser2")).href);
    return { QuoteType: alone.QuoteType, Tokenizer: alone.default };
  } catch {
    // The package does not promise that file. This import also makes Deno fetch and embed it.
    return await import("htmlparser2");
  }
}

export const { QuoteType, Tokenizer } = await load();
