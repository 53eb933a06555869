// The starter as it ships, with every feature on, over a folder of posts.
import { cpSync } from "node:fs";
import { type EditedPost, editPost, LiveTab } from "./live.ts";
import { measure, TINO } from "./measure.ts";
import { postText } from "./posts.ts";
import { cold, row, TABLE_HEAD, warm } from "./rounds.ts";
import { writeFiles } from "./sites.ts";

const MADE_POSTS = 750;
const ROUNDS = 5;

/** What `site.json` says of a post. */
interface PostRecord {
  readonly source: string;
  readonly url: string;
  readonly heldBack: string | false;
}

/** Prints the rows for the posts of a folder, or without one for posts that it makes. */
export async function starter(scratch: string, folder: string | undefined): Promise<void> {
  const root = `${scratch}/starter`;
  measure([...TINO, root, "--init"], scratch);
  if (folder) cpSync(folder, `${root}/content/blog`, { recursive: true });
  for (let index = 0; !folder && index < MADE_POSTS; index++) {
    writeFiles(root, { [`content/blog/post-${index}.md`]: postText(index) });
  }
  measure(TINO, root);
  const records: PostRecord[] = JSON.parse(Deno.readTextFileSync(`${root}/.tino/site.json`)).posts;
  const posts = records.filter(({ source, heldBack }) =>
    !heldBack && source.startsWith("content/blog/")
  );
  // It is high on the list, so that its edit has to reach the feed too.
  const { source: path, url } = posts[5];
  const edited: EditedPost = {
    path,
    url: `/${url}`,
    text: Deno.readTextFileSync(`${root}/${path}`),
  };

  const seconds: Record<string, number[]> = { "Cold": [], "No change": [], "One post edited": [] };
  for (let round = 0; round < ROUNDS; round++) {
    seconds["Cold"].push(cold(TINO, root, scratch).seconds);
    seconds["No change"].push(warm(root, (written) => written === 0).seconds);
    editPost(root, edited, String(round));
    seconds["One post edited"].push(warm(root, (written) => written > 0).seconds);
  }
  console.log(TABLE_HEAD);
  for (const [work, values] of Object.entries(seconds)) {
    row(posts.length, `Starter: ${work}`, values, "s");
  }
  await using tab = await LiveTab.open(root, edited);
  row(posts.length, "Starter: Live, save to reload", await tab.timeSaves(), "s");
}
