import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { HAS_PERMISSIONS } from "./test.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

function findChromium() {
  return Deno.env.get("CHROMIUM") ??
    Deno.env.get("PATH").split(delimiter)
      .flatMap((directory) => NAMES.map((name) => `${directory}/${name}`)).find(existsSync);
}

/** A test that is given a Chromium context. Without Chromium it is skipped, except in CI. */
export function browserTest(name, test) {
  if (!HAS_PERMISSIONS) return Deno.test.ignore(name, () => {});
  const executablePath = findChromium();
  const ignore = !executablePath && !Deno.env.get("CI");
  Deno.test({
    name: ignore ? `${name} (needs Chromium on PATH or in CHROMIUM)` : name,
    ignore,
    async fn() {
      if (!executablePath) throw new Error("CI needs Chromium on PATH or in CHROMIUM");
      const { chromium } = await import("playwright-core");
      const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
      try {
        await test(await browser.newContext());
      } finally {
        await browser.close();
      }
    },
  });
}
