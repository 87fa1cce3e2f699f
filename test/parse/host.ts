import { FEATURE_KEYS } from "../../runtime/program/features.ts";
import type { Program, SubDeclaration, SubDefinition } from "../../src/parse/ast.ts";
import { HINT } from "../../src/parse/hints.ts";
import type { ParseHost, SubInfo } from "../../src/parse/host.ts";
import { parse } from "../../src/parse/index.ts";

const PRAGMA_BITS: Record<string, number> = {
  strict: HINT.strictRefs | HINT.strictSubs | HINT.strictVars,
  utf8: HINT.utf8,
};

const ALL_FEATURES = Object.fromEntries(Object.values(FEATURE_KEYS).map((key) => [key, 1]));

/** A host that runs nothing, and warns of everything. Asking for any feature turns all of them on. */
function inertHost(warnings: string[] = []): ParseHost {
  const subs = new Map<string, SubInfo>();
  const declare = ({ name, prototype, attributes }: SubDeclaration | SubDefinition) => {
    const lvalue = attributes.some((attribute) => attribute.name === "lvalue");
    subs.set(name, { prototype, imported: false, lvalue, constant: false });
  };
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
      const isFeature = node.type === "Use" && /^(feature|experimental|)$/.test(node.module ?? "");
      return isFeature
        ? {
            ...node.pragmas,
            hints: node.pragmas.hints | HINT.featureBundle,
            hintHash: ALL_FEATURES,
          }
        : { ...node.pragmas, hints: node.pragmas.hints | bits };
    },
    registerPhaseBlock() {},
    filterSource: (rest) => rest,
    warningEnabled: () => true,
    warn: (text) => void warnings.push(text),
    characterByName: () => undefined,
  };
}

export function parseScript(source: string, warnings?: string[]): Program {
  return parse(source, { host: inertHost(warnings), file: "-", keepsTokens: true });
}
