/** `\p{IsName}` and `\p{InName}`, which a sub of that name may define. */
import { callCode, catchDie, type Code, findGlob, SCALAR, splitName, str } from "../core/index.ts";
import {
  type CharSet,
  complement,
  difference,
  intersection,
  NO_CHARS,
  union,
} from "../unicode/charset.ts";
import { isUserPropertyName, lookupProperty } from "../unicode/properties.ts";
import { storedRange } from "../unicode/stored.ts";
import { PatternError } from "./parse/reader.ts";

/** Perl calls each sub once with `/i` and once without. */
const expansions = /* @__PURE__ */ new WeakMap<Code, CharSet[]>();
const expanding = /* @__PURE__ */ new Set<Code>();

function subNamed(name: string, inPackage: string): Code | undefined {
  const code = findGlob(splitName(name, inPackage).join("::"))?.code;
  return code?.isDefined ? code : undefined;
}

export function isKnownProperty(name: string, inPackage: string): boolean {
  return (
    (subNamed(name, inPackage) ?? subNamed(name, "main") ?? lookupProperty(name, false)) !==
    undefined
  );
}

/** Unless the pattern `mustRun` now, an unknown name is no error: its sub may yet be defined. */
export function userProperty(
  name: string,
  ignoreCase: boolean,
  inPackage: string,
  mustRun: boolean,
): CharSet {
  const code = subNamed(name, inPackage) ?? subNamed(name, "main");
  if (code === undefined) {
    const builtIn = lookupProperty(name, ignoreCase);
    if (builtIn !== undefined || !mustRun) return builtIn ?? NO_CHARS;
    throw new PatternError(
      `Unknown user-defined property name \\p{${splitName(name, inPackage).join("::")}}`,
    );
  }
  const known = expansions.get(code) ?? [];
  expansions.set(code, known);
  return (known[Number(ignoreCase)] ??= expand(code, name, ignoreCase));
}

function expand(code: Code, name: string, ignoreCase: boolean): CharSet {
  if (expanding.has(code))
    throw new PatternError(`Infinite recursion in user-defined property "${name}"`);
  expanding.add(code);
  try {
    let definition = "";
    const death = catchDie(
      () => void (definition = str(callCode(code, [Number(ignoreCase)], SCALAR))),
    );
    if (death !== undefined) throw new PatternError(`Failure of ${name}: ${str(death.value)}`);
    return combine(definition, ignoreCase, code.packageName);
  } catch (error) {
    if (error instanceof PatternError)
      throw new PatternError(`${error.message} in expansion of ${name}`);
    throw error;
  } finally {
    expanding.delete(code);
  }
}

/** Each line holds a range or a property, to be added, added inverted, taken out or intersected. */
function combine(definition: string, ignoreCase: boolean, inPackage: string): CharSet {
  let set = NO_CHARS;
  for (const line of definition.split("\n")) {
    const [, operator, term] = /^\s*([-+!&]?)([^#]*)/.exec(line)!;
    if (term.trim() === "") continue;
    const operand =
      readRange(term.trim(), line) ?? readProperty(term.trim(), ignoreCase, inPackage);
    if (operator === "-") set = difference(set, operand);
    else if (operator === "&") set = intersection(set, operand);
    else set = union(set, operator === "!" ? complement(operand) : operand);
  }
  return set;
}

function readRange(term: string, line: string): CharSet | undefined {
  const range = /^([\da-f]+)(?:[ \t]+([\da-f]+))?$/i.exec(term);
  if (range === null) return undefined;
  const [first, last] = [range[1], range[2] ?? range[1]].map((digits) => parseInt(digits, 16));
  if (last < first) throw new PatternError(`Illegal range in "${line}"`);
  return storedRange(first, last);
}

function readProperty(name: string, ignoreCase: boolean, inPackage: string): CharSet {
  if (isUserPropertyName(name)) return userProperty(name, ignoreCase, inPackage, true);
  const set = lookupProperty(name, ignoreCase);
  if (set === undefined) throw new PatternError(`Can't find Unicode property definition "${name}"`);
  return set;
}
