// `deno task build` and `deno task live`. A task starts in the checkout, but paths should mean what
// they do where the command was typed, and with no path the example is the project.
import { run } from "./run.ts";

Deno.chdir(Deno.env.get("INIT_CWD") ?? ".");
Deno.exit(await run(Deno.args, `${import.meta.dirname}/../../fixtures/example`));
