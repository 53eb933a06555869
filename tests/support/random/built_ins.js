// The names that the source defines. The property test fails unless its sites reach every one.
import { DEFAULTS } from "../../../src/base/settings.ts";
import { BUILT_IN, LOCAL_NAMES } from "../../../src/expander/built_ins.ts";
import { OPTION_NAMES } from "../../../src/expander/option_names.ts";

export const VALUES = [...new Set([...BUILT_IN, ...LOCAL_NAMES])].sort();
export const OPTIONS = [...OPTION_NAMES];
export const SETTINGS = Object.keys(DEFAULTS);
