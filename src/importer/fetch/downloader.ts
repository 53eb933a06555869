// The only code of an import that uses the network.
import { type OnProgress, reasonOf } from "../../base/diagnostics.ts";
import { isWebUrl } from "../urls.ts";

/** A file that was downloaded. */
export interface Download {
  /** Its address after any redirects. */
  readonly url: URL;
  /** Its media type without parameters, such as `text/html`. */
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** Why a file was not downloaded, in words for the report. */
export interface FailedDownload {
  readonly failure: string;
  readonly status?: number;
}

/** What keeps a download from burdening the host, or from going on for ever. */
export const LIMITS = {
  atOnce: 4,
  redirects: 5,
  tries: 3,
  megabytes: 100,
  /** How long the host may send nothing. */
  silentSeconds: 30,
  /** How long one request may take in all. */
  requestSeconds: 300,
  /** The wait before the second try. It doubles with each further one. */
  retrySeconds: 1,
  /** The longest `Retry-After` that is waited for. */
  longestWaitSeconds: 60,
  /** After so many files in a row for which a host could not be reached, it is asked no more. */
  unreachable: 8,
};

/** How to download. */
export interface DownloadOptions {
  /** Decides on every request, including one that a redirect leads to. */
  readonly allows: (url: URL) => boolean;
  /** What the progress line calls the work. */
  readonly stage?: string;
  readonly onProgress?: OnProgress;
  readonly limits?: Partial<typeof LIMITS>;
}

/** What one request gave. A failure that `isTemporary` is worth another try. */
type Answer =
  | Download
  | { readonly location: string }
  | FailedDownload & { readonly isTemporary?: boolean };

const REDIRECTS = [301, 302, 303, 307, 308];
const TEMPORARY_FAULTS = [408, 429, 500, 502, 503, 504];

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The time that a `Retry-After` names, as seconds from now or as a date. */
function retryTimeOf(header: string | null): number {
  const text = header?.trim() ?? "";
  return /^\d+$/.test(text) ? Date.now() + Number(text) * 1000 : Date.parse(text) || 0;
}

/** Downloads files from allowed hosts, a few at a time. */
export class Downloader {
  private readonly limits: typeof LIMITS;
  private readonly waiting: (() => void)[] = [];
  /** The time before which each host wants no request. */
  private readonly pausedUntil = new Map<string, number>();
  /** For how many files in a row each host could not be reached. */
  private readonly unreached = new Map<string, number>();
  private asked = 0;
  private done = 0;

  constructor(private readonly options: DownloadOptions) {
    this.limits = { ...LIMITS, ...options.limits };
  }

  /** Downloads a file once its turn has come. It never throws. */
  async get(url: URL): Promise<Download | FailedDownload> {
    if (++this.asked - this.done > this.limits.atOnce) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    const result = await this.follow(url);
    this.done++;
    this.options.onProgress?.(this.options.stage ?? "Downloading", this.done, this.asked);
    this.waiting.shift()?.();
    return result;
  }

  private async follow(first: URL): Promise<Download | FailedDownload> {
    let url = first;
    for (let redirects = 0; redirects <= this.limits.redirects; redirects++) {
      const place = url.host || url.protocol;
      if (!isWebUrl(url) || !this.options.allows(url)) {
        return { failure: `it ${redirects ? "redirects to" : "is on"} another host, ${place}` };
      }
      const answer = await this.withRetries(url);
      if (!("location" in answer)) return answer;
      const next = URL.parse(answer.location, url);
      if (!next) return { failure: "it redirects to an invalid address" };
      url = next;
    }
    return { failure: "it redirects too often" };
  }

  private async withRetries(url: URL): Promise<Answer> {
    const { tries, retrySeconds, longestWaitSeconds, unreachable } = this.limits;
    if ((this.unreached.get(url.host) ?? 0) >= unreachable) {
      return { failure: "the host cannot be reached" };
    }
    for (let attempt = 1;; attempt++) {
      for (let pause; (pause = (this.pausedUntil.get(url.host) ?? 0) - Date.now()) > 0;) {
        if (pause > longestWaitSeconds * 1000) {
          return { failure: `the host asks to wait ${Math.ceil(pause / 60_000)} minutes` };
        }
        await sleep(pause);
      }
      const answer = await this.request(url);
      const isTemporary = "failure" in answer && answer.isTemporary;
      if (!isTemporary || attempt === tries) {
        const isUnreached = isTemporary && !answer.status;
        this.unreached.set(url.host, isUnreached ? (this.unreached.get(url.host) ?? 0) + 1 : 0);
        return answer;
      }
      await sleep(retrySeconds * 1000 * 2 ** (attempt - 1));
    }
  }

  private async request(url: URL): Promise<Answer> {
    const { megabytes, silentSeconds, requestSeconds } = this.limits;
    const tooLarge = { failure: `it is larger than ${megabytes} MB` };
    const controller = new AbortController();
    const stopAfter = (seconds: number) => setTimeout(() => controller.abort(), seconds * 1000);
    const deadline = stopAfter(requestSeconds);
    let silence = stopAfter(silentSeconds);
    try {
      const response = await fetch(url, {
        redirect: "manual",
        signal: controller.signal,
        headers: { "user-agent": "tino (moving a blog for its owner)" },
      });
      const { status, headers } = response;
      if (status !== 200 || Number(headers.get("content-length")) > megabytes * 1e6) {
        await response.body?.cancel();
        return status === 200 ? tooLarge : this.refusal(url, response);
      }
      const chunks = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        if ((size += chunk.length) > megabytes * 1e6) return tooLarge;
        chunks.push(chunk);
        clearTimeout(silence);
        silence = stopAfter(silentSeconds);
      }
      const type = (headers.get("content-type") ?? "").split(";")[0].trim().toLowerCase();
      return { url, type, bytes: await new Blob(chunks).bytes() };
    } catch (thrown) {
      if (controller.signal.aborted) {
        return { failure: "the host took too long", isTemporary: true };
      }
      const cause = reasonOf((thrown as Error).cause ?? thrown).split(": ").at(-1);
      return { failure: `the connection failed (${cause})`, isTemporary: true };
    } finally {
      clearTimeout(deadline);
      clearTimeout(silence);
    }
  }

  /** What an answer other than 200 means. A `Retry-After` holds for all requests to that host. */
  private refusal({ host }: URL, { status, headers }: Response): Answer {
    const location = headers.get("location");
    if (REDIRECTS.includes(status) && location) return { location };
    const isTemporary = TEMPORARY_FAULTS.includes(status);
    const until = isTemporary ? retryTimeOf(headers.get("retry-after")) : 0;
    this.pausedUntil.set(host, Math.max(until, this.pausedUntil.get(host) ?? 0));
    return { failure: `the host answered ${status}`, status, isTemporary };
  }
}
