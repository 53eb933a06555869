// The names that the source defines. The property test fails unless its sites reach every one.
import { DEFAULTS } from "../../../src/base/settings.ts";
import { builtInNames, LOCAL_NAMES } from "../../../src/expander/built_ins.ts";
import { OPTION_NAMES } from "../../../src/expander/option_names.ts";
import { valueTables } from "../../../src/expander/site_values.ts";
import { FEATURES } from "../../../src/features/list.ts";

const TABLES = valueTables(FEATURES.flatMap(({ values }) => values ?? []));

export const VALUES = [...new Set([...builtInNames(TABLES), ...LOCAL_NAMES])].sort();
export const OPTIONS = [...OPTION_NAMES];
export const SETTINGS = Object.keys(DEFAULTS);
