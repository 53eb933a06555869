export { readVault } from "./obsidian/site.ts";
