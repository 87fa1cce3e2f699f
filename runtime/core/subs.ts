// Making and installing subs.
import type { PerlArray } from "./array.ts";
import { Code, NO_TRAITS, type SubBody, type SubTraits } from "./code.ts";
import type { Counted } from "./counted.ts";
import type { Glob } from "./glob.ts";
import { release, retain, temporary } from "./lifetime.ts";
import { noteGrowth } from "./memory.ts";
import { currentPackage } from "./position.ts";
import { Scalar } from "./scalar.ts";
import { globNamed } from "./symbols.ts";
import { LIST, type Value } from "./values.ts";
import { warnByDefault, warnIf } from "./warnings.ts";

export interface SubOptions extends SubTraits {
  readonly prototype?: string;
}

/** Makes a sub own the variables that it closes over. */
export function captureVariables(code: Code, captures: Counted[]): void {
  for (const variable of captures) {
    if (variable instanceof Scalar) variable.own();
    else variable.owners++;
  }
  code.captures = captures;
  noteGrowth(1);
}

/** `sub {...}`, a temporary until something stores it. */
export function closure(
  body: SubBody,
  captures?: Counted[],
  options: SubOptions = NO_TRAITS,
): Code {
  const code = new Code(body, currentPackage(), "__ANON__");
  code.prototype = options.prototype;
  if (options !== NO_TRAITS) code.traits = options;
  if (captures !== undefined) captureVariables(code, captures);
  return temporary(code);
}

/** A `sub {...}` that closes over nothing, and so is the same sub each time that it is evaluated. */
export class SharedSub {
  private code: Code | undefined = undefined;

  of(body: SubBody, options?: SubOptions): Code {
    if (this.code === undefined) retain((this.code = closure(body, undefined, options)));
    return this.code;
  }
}

export function sharedSub(): SharedSub {
  return new SharedSub();
}

function describePrototype(prototype: string | undefined): string {
  return prototype === undefined ? "none" : `(${prototype})`;
}

/** For a sub that is assigned to a glob. */
export function warnIfRedefined(old: Code | undefined, code: Code, fullName: string): void {
  if (old === undefined || old === code) return;
  warnOfReplacement(old, code, fullName);
  warnOfPrototypeChange(old, code.prototype, fullName);
}

function warnOfReplacement(old: Code, code: Code, name: string): void {
  if (old.traits.constant) {
    const same =
      code.traits.constant && old.body(undefined as never, 1) === code.body(undefined as never, 1);
    if (!same) warnByDefault("redefine", `Constant subroutine ${name} redefined`);
  } else if (old.isDefined && old.packageName !== "autouse") {
    // Perl spares the stubs of the autouse pragma, which are there to be replaced.
    warnIf("redefine", `Subroutine ${name} redefined`);
  }
}

export function warnOfPrototypeChange(
  old: Code,
  prototype: string | undefined,
  name: string,
): void {
  const [before, after] = [old.prototype, prototype].map((text) => text?.replace(/\s/g, ""));
  if (before !== after && (old.isDefined || before !== undefined)) {
    const was = before === undefined ? ": none" : ` ${describePrototype(old.prototype)}`;
    warnByDefault(
      "prototype",
      `Prototype mismatch: sub ${name}${was} vs ${describePrototype(prototype)}`,
    );
  }
}

/** `sub name {...}`. References taken to a sub that was only declared get the body too. */
export function defineSub(glob: Glob, body: SubBody, options: SubOptions = NO_TRAITS): Code {
  const old = glob.code;
  // After `*bar = *foo`, perl names a sub that is defined as `bar` after `foo`.
  const { packageName, name } = glob.slots.origin ?? glob;
  const code = new Code(body, packageName, name, glob);
  code.prototype = options.prototype;
  code.traits = options;
  if (!options.native && old !== undefined) {
    warnOfPrototypeChange(old, code.prototype, glob.fullName);
    warnOfReplacement(old, code, glob.name);
  }
  if (old !== undefined && !old.isDefined) {
    Object.assign(old, { packageName, name, glob });
    old.body = body;
    old.prototype = options.prototype;
    old.traits = old.traits.lvalue ? { ...options, lvalue: true } : options;
    return old;
  }
  glob.setCode(code);
  release(code);
  return code;
}

/** Defines a sub that is written in TypeScript, under its full name. */
export function defineNative(name: string, body: SubBody, options: SubOptions = NO_TRAITS): Code {
  return defineSub(globNamed(name), body, { ...options, native: true });
}

const CONSTANT: SubOptions = { prototype: "", constant: true, native: true };

function namedConstant(body: SubBody, packageName: string, name: string): Code {
  const code = closure(body, undefined, CONSTANT);
  code.packageName = packageName;
  code.name = name;
  return code;
}

/** A sub as `use constant` makes it. */
export function constantSub(value: Value, packageName: string, name: string): Code {
  retain(value);
  return namedConstant(() => value, packageName, name);
}

export function listConstantSub(array: PerlArray, packageName: string, name: string): Code {
  retain(array);
  return namedConstant(
    (_args, want) => (want === LIST ? array.values() : array.length),
    packageName,
    name,
  );
}
