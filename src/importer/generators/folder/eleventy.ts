export { isEleventy } from "../eleventy/config.ts";
