/** The release number. A test keeps `package.json` in step with it. */
export const VERSION = "0.1.0";
