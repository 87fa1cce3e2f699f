// The front end is a lot of code that each run uses briefly. Left alone, V8 spends more processor
// time on optimizing it than the front end takes to run, and is done too late for that to help.
import { builtin } from "../../runtime/host/node/builtins.ts";
import type { Translator } from "../compile/compilation.ts";

/** How much bytecode a function runs between V8's looks at whether to optimize it. */
const USUAL_BUDGET = 67_584;
const PATIENT_BUDGET = 1_000_000;

let isPatient = false;

/** V8 refuses code caches while a flag differs, so this must hold only inside the front end. */
function setPatience(wanted: boolean): void {
  if (wanted === isPatient) return;
  isPatient = wanted;
  const flag = `--interrupt-budget=${wanted ? PATIENT_BUDGET : USUAL_BUDGET}`;
  builtin<typeof import("node:v8")>("v8").setFlagsFromString(flag);
}

function withPatience<T>(wanted: boolean, action: () => T): T {
  const before = isPatient;
  setPatience(wanted);
  try {
    return action();
  } finally {
    setPatience(before);
  }
}

/** The same front end, with V8 slower to optimize it. Only Node 20's V8 has the setting. */
export function sparingOptimizer(frontEnd: Translator): Translator {
  if (!process.versions.v8.startsWith("11.3.")) return frontEnd;
  return {
    parse: (program) =>
      withPatience(true, () =>
        frontEnd.parse({
          ask: (question) => program.ask(question),
          perform: (action) =>
            action.kind === "use" || action.kind === "begin"
              ? withPatience(false, () => program.perform(action))
              : program.perform(action),
        }),
      ),
    translate: (key) => withPatience(true, () => frontEnd.translate(key)),
  };
}
