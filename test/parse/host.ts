import type { Program } from "../../src/parse/ast.ts";
import { HINT } from "../../src/parse/hints.ts";
import type { ParseHost, SubInfo } from "../../src/parse/host.ts";
import { parse } from "../../src/parse/index.ts";

const PRAGMA_BITS: Record<string, number> = {
  strict: HINT.strictRefs | HINT.strictSubs | HINT.strictVars,
  utf8: HINT.utf8,
};

/** A host that runs nothing: it knows `strict`, `utf8` and the subs of the source, and warns of everything. */
export function inertHost(warnings: string[] = []): ParseHost {
  const subs = new Map<string, SubInfo>();
  const declare = ({ name, prototype }: { name: string; prototype?: string }) =>
    void subs.set(name, { prototype, imported: false, lvalue: false, constant: false });
  return {
    lookUpSub: (name) => subs.get(name),
    packageExists: () => false,
    handleExists: () => false,
    isImportedVariable: () => false,
    globalExists: () => false,
    declarePackage() {},
    declareSub: declare,
    defineSub: declare,
    defineFormat() {},
    runNow(node) {
      const bits = node.type === "Use" ? (PRAGMA_BITS[node.module ?? ""] ?? 0) : 0;
      return { ...node.pragmas, hints: node.pragmas.hints | bits };
    },
    registerPhaseBlock() {},
    filterSource: (rest) => rest,
    warningEnabled: () => true,
    warn: (text) => void warnings.push(text),
    characterByName: () => undefined,
  };
}

export function parseScript(source: string, warnings?: string[]): Program {
  return parse(source, { host: inertHost(warnings), file: "-" });
}
