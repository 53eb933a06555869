import type { Comparison } from "./compare_files.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

// Not a static import: that awaits at its top level, and a message sent meanwhile would be lost.
const loading = import("./compare_files.ts");

scope.onmessage = async ({ data }: MessageEvent<Comparison>) => {
  scope.postMessage((await loading).compareFiles(data));
};
