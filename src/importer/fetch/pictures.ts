// `--fetch`: brings into a project the files that its posts still take from the old host.
import { dirname, join } from "node:path";
import { byFrequency, getOwn } from "../../base/collections.ts";
import {
  type Diagnostic,
  fail,
  type OnProgress,
  quote,
  reasonOf,
  warning,
} from "../../base/diagnostics.ts";
import { entryAt, targetOf } from "../../base/disk.ts";
import { directoryOf, MARKDOWN, nameOf } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { decodeLeniently, kindOf, splitSuffix } from "../../base/urls.ts";
import { type Finding, withoutExtension } from "../old/site.ts";
import { Tree } from "../old/tree.ts";
import { freePath, isWebUrl } from "../urls.ts";
import { type Download, Downloader, type FailedDownload } from "./downloader.ts";
import { isUpload, linkTo, OLD_HOST_FILE, OldHost, originalOf, plainName } from "./old_host.ts";
import { type Reference, referencesIn } from "./references.ts";

/** The endings for files whose addresses have none. */
const EXTENSIONS: Readonly<Record<string, string>> = {
  "image/jpeg": "jpg",
  "image/svg+xml": "svg",
  "audio/mpeg": "mp3",
};

/** How many files are downloaded or waiting to be saved at one time. */
const IN_FLIGHT = 8;

/** One place where a post takes a file from another host. */
interface Use extends Reference {
  readonly url: URL;
}

/** What is left on the old host, for the report. */
export interface Fetched {
  readonly findings: Finding[];
  readonly diagnostics: Diagnostic[];
  /** The addresses that the findings count, which are no dead links while the old host is there. */
  readonly pending: ReadonlySet<string>;
}

function readOldHost(root: string): OldHost | undefined {
  const path = join(root, OLD_HOST_FILE);
  try {
    return entryAt(path) && OldHost.parse(Deno.readTextFileSync(path));
  } catch (thrown) {
    fail(`cannot read it: ${reasonOf(thrown).split("\n")[0]}`, { file: OLD_HOST_FILE });
  }
}

/** The address of the file that a reference takes from outside the project, if it does. */
function outsideUrlOf({ address, isShown }: Reference, root: string, host: OldHost): URL | null {
  const [path] = splitSuffix(address);
  const kind = kindOf(address);
  if (kind === "root-relative") {
    const isIn = (folder: string) => targetOf(join(root, folder, decodeLeniently(path)));
    const isMissing = isUpload(path) && !isIn("static") && !isIn("content");
    return isMissing ? URL.parse(`.${address}`, host.address) : null;
  }
  const url = kind === "relative" ? null : URL.parse(address, host.address);
  if (!isWebUrl(url)) return null;
  const original = originalOf(url);
  return isShown || isUpload(original.pathname) || original.pathname !== url.pathname ? url : null;
}

/** The files that the posts show or link to, and that are not in the project. */
async function usesIn(root: string, host: OldHost): Promise<Use[]> {
  const content = new Tree(Deno.realPathSync(join(root, "content")), "content");
  const uses: Use[] = [];
  for (const path of content.below("").filter((path) => MARKDOWN.test(path))) {
    for (const reference of await referencesIn(root, `content/${path}`)) {
      const url = outsideUrlOf(reference, root, host);
      if (url) uses.push({ ...reference, url });
    }
  }
  return uses;
}

/** Tries the original of a picture first, and then the copy that the post names. */
async function download(downloader: Downloader, uses: Use[]): Promise<Download | FailedDownload> {
  const addresses = [originalOf(uses[0].url), ...uses.map(({ url }) => url)];
  let failed: FailedDownload | undefined;
  for (const address of new Set(addresses.map(({ href }) => href.split("#")[0]))) {
    const result = await downloader.get(new URL(address));
    if ("failure" in result) failed = result;
    else if (result.type === "text/html") failed = { failure: "the host sent a web page for it" };
    else if (result.bytes.length === 0) failed = { failure: "the host sent an empty file" };
    else return result;
    // After these, the host would only be asked for the same file under another name.
    if (failed.status === 429 || (failed.status ?? 0) >= 500) break;
  }
  return failed!;
}

/** Writes a file, under a numbered name if another has its own. Gives the path that it took. */
function save(root: string, wanted: string, bytes: Uint8Array): string {
  const path = freePath(wanted, (it) => {
    const there = entryAt(join(root, it));
    const isSame = there?.isFile && there.size === bytes.length &&
      Deno.readFileSync(join(root, it)).every((byte, at) => byte === bytes[at]);
    return !!there && !isSame;
  });
  const file = join(root, path);
  // A file that an interruption cut short must not pass for the whole on the next run.
  Deno.mkdirSync(dirname(file), { recursive: true });
  Deno.writeFileSync(`${file}~`, bytes);
  Deno.renameSync(`${file}~`, file);
  return path;
}

function leadTo(use: Use, path: string): void {
  use.post.replace(use, linkTo(path) + use.url.hash);
}

/**
 * Gets one file into the project, and points its uses at it. A file that only held-back posts use
 * goes beside each of them, where it waits with the post. Gives the reason if that fails.
 */
async function bringIn(
  root: string,
  host: OldHost,
  downloader: Downloader,
  uses: Use[],
): Promise<string | undefined> {
  const original = originalOf(uses[0].url);
  const kept = host.keptPathOf(original);
  const lead = (to: string): void => uses.forEach((use) => leadTo(use, to));
  // Another blog's upload on a shared media host may have the same path as one of this blog's.
  if (kept && host.isOwn(original) && entryAt(join(root, "static", kept))?.isFile) {
    return void lead(`/${kept}`);
  }
  if (host.isOwn(original) && !host.isKnown) return `${OLD_HOST_FILE} has no address`;
  const result = await download(downloader, uses);
  if ("failure" in result) return result.failure;

  const ending = getOwn(EXTENSIONS, result.type) ?? nameOf(result.type);
  const name = [plainName(original), `${plainName(original)}.${ending}`].find(isUpload);
  if (!name) return "it is no picture, recording or document";
  if (uses.some(({ post }) => !post.isHeld)) {
    const saved = save(root, `static/${kept ?? `images/${name}`}`, result.bytes);
    return void lead(saved.slice("static".length));
  }
  for (const use of uses) {
    const { path } = use.post;
    const isBundle = /\/index\.\w+$/.test(path);
    const folder = isBundle ? directoryOf(path) : `${withoutExtension(path)}.assets`;
    const saved = save(root, `${folder}/${name}`, result.bytes);
    leadTo(use, saved.slice(directoryOf(path).length + 1));
  }
  return undefined;
}

/** A finding on the pictures that are shown from hosts which were never the blog's. */
function otherHostFindings(uses: readonly Use[]): Finding[] {
  const shown = new Map(uses.filter((use) => use.isShown).map(({ url }) => [url.href, url.host]));
  const hosts = byFrequency(shown.values()).map(([name]) => name);
  if (hosts.length === 0) return [];
  const named = hosts.slice(0, 3).join(", ") + (hosts.length > 3 ? ", …" : "");
  return [{
    text: `Posts show ${counted(shown.size, "picture")} from other sites (${named}), as before. ` +
      `If one of those is yours, add it to ${OLD_HOST_FILE} for --fetch`,
  }];
}

/** Counts the files that depend on the old host, and downloads them if `fetch` is set. */
export async function fetchPictures(
  root: string,
  { fetch, onProgress }: { fetch?: boolean; onProgress?: OnProgress },
): Promise<Fetched> {
  const host = readOldHost(root);
  if (!host) {
    const message = "nothing was downloaded, since only an export's import names an old host";
    const hint = `write "address: https://your.old.site/" in this file, and run --fetch again`;
    const diagnostics = fetch ? [warning(message, { file: OLD_HOST_FILE, hint })] : [];
    return { findings: [], diagnostics, pending: new Set() };
  }
  const { old = [], other = [] } = Object.groupBy(
    await usesIn(root, host),
    ({ url }) => host.serves(url) ? "old" : "other",
  );
  const wanted = [...Map.groupBy(old, ({ url }) => originalOf(url).href).values()];
  const findings: Finding[] = [];
  const diagnostics: Diagnostic[] = [];
  let left = wanted;
  if (fetch) {
    const downloader = new Downloader({ allows: (url) => host.serves(url) });
    const failures = new Map<Use[], string | undefined>();
    const queue = wanted.values();
    await Promise.all(Array.from({ length: IN_FLIGHT }, async () => {
      for (const uses of queue) {
        failures.set(uses, await bringIn(root, host, downloader, uses));
        onProgress?.("Downloading", failures.size, wanted.length);
      }
    }));
    for (const post of new Set(old.map((use) => use.post))) post.save();
    left = wanted.filter((uses) => failures.get(uses));
    for (const uses of left) {
      const [{ address, post, line }, fold] = [uses[0], failures.get(uses)];
      const message = `cannot download ${quote(address)}: ${fold}`;
      diagnostics.push(warning(message, { file: post.path, line, fold }));
    }
    findings.push({
      text: `Downloaded ${counted(wanted.length - left.length, "file")} from the old host`,
    });
  }
  if (left.length > 0) {
    const pictures = left.filter((uses) => uses.some((use) => use.isShown)).length;
    const needsAddress = !host.isKnown && left.some(([{ url }]) => host.isOwn(url));
    const counts = [
      pictures > 0 && counted(pictures, "picture"),
      left.length > pictures && counted(left.length - pictures, "linked file"),
    ].filter(Boolean).join(" and ");
    findings.push({
      text: `${counts} still ${left.length === 1 ? "depends" : "depend"} on the old host. ` +
        (needsAddress ? `Write the old blog's address in ${OLD_HOST_FILE}, and run` : "Run") +
        ` "tino --fetch" in the project${fetch ? " again" : ""} while the host is still there`,
      blocksDeploy: left.some((uses) => uses.some(({ post }) => !post.isHeld)),
    });
  }
  const pending = new Set(left.flat().map(({ address }) => address));
  return { findings: [...findings, ...otherHostFindings(other)], diagnostics, pending };
}
