// Method calls.
import { callCode, prepareAutoload, type Result, subFor } from "./call.ts";
import { Code } from "./code.ts";
import { str } from "./convert.ts";
import { Referent } from "./counted.ts";
import { heldGlob } from "./dereference.ts";
import { fail } from "./errors.ts";
import { GlobValue } from "./glob.ts";
import { findMethod, methodCacheOf, resolutionOrder, searchClasses } from "./mro.ts";
import { currentPackage } from "./position.ts";
import { Scalar, valueOf } from "./scalar.ts";
import type { Stash } from "./stash.ts";
import { state } from "./state.ts";
import { closure } from "./subs.ts";
import { findGlob, findStash, splitName, stashNamed } from "./symbols.ts";
import type { Slot, Value, Want } from "./values.ts";

/** Loads IO::File when a method is first called on a handle, as perl does. */
export const handleClass: { load: (() => void) | undefined } = { load: undefined };

const methodNumbers = /* @__PURE__ */ new Map<string, number>();

/** A method name with the answers found for it. */
export class Method {
  readonly name: string;
  private generation = 0;
  /** The answers for the first two classes of object, and for the first class name. */
  private stash: Stash | undefined = undefined;
  private code: Code | undefined = undefined;
  private secondStash: Stash | undefined = undefined;
  private secondCode: Code | undefined = undefined;
  private className = "";
  private classCode: Code | undefined = undefined;
  /** The answers for other class names. */
  private others: Map<string, Code> | undefined = undefined;
  /** Where other classes of object keep their answers, once there are any. */
  private number = -1;

  constructor(name: string) {
    this.name = name;
  }

  /** The answer for an invocant, if it is known. A magic one is not read, lest it be read twice. */
  cachedFor(slot: Slot): Code | undefined {
    if (this.generation !== state.methodGeneration) return undefined;
    const invocant = slot instanceof Scalar ? slot.plainValue() : slot;
    if (typeof invocant === "string")
      return invocant === this.className ? this.classCode : this.others?.get(invocant);
    if (!(invocant instanceof Referent)) return undefined;
    const { stash } = invocant;
    if (stash === this.stash) return this.code;
    if (stash === this.secondStash) return this.secondCode;
    if (stash === undefined || this.number < 0) return undefined;
    const { methods } = methodCacheOf(stash);
    return this.number < methods.length ? methods[this.number] : undefined;
  }

  /** The sub to call for these arguments, the first being the invocant. */
  resolve(items: Slot[]): Code {
    return this.cachedFor(items[0]) ?? this.search(valueOf(items[0]), items);
  }

  private search(invocant: Value, items: Slot[]): Code {
    const stash = classOf(invocant, this.name, items);
    const code = typeof stash === "string" ? undefined : findNamed(stash, this.name);
    if (typeof stash === "string" || code === undefined) return resolveMissing(stash, this.name);
    if (invocant instanceof Referent) {
      if (invocant.stash === stash) this.remember(stash, code);
    } else if (invocant === stash.name && !stash.mayBeHandle) {
      this.remember(stash.name, code);
    }
    return code;
  }

  private remember(receiver: Stash | string, code: Code): void {
    if (this.generation !== state.methodGeneration) {
      this.generation = state.methodGeneration;
      this.stash = this.code = this.secondStash = this.secondCode = undefined;
      this.classCode = this.others = undefined;
    }
    if (typeof receiver === "string" && this.classCode === undefined) {
      this.className = receiver;
      this.classCode = code;
    } else if (typeof receiver !== "string" && this.stash === undefined) {
      this.stash = receiver;
      this.code = code;
    } else if (typeof receiver !== "string" && this.secondStash === undefined) {
      this.secondStash = receiver;
      this.secondCode = code;
    } else if (typeof receiver !== "string") {
      if (!methodNumbers.has(this.name)) methodNumbers.set(this.name, methodNumbers.size);
      this.number = methodNumbers.get(this.name)!;
      const { methods } = methodCacheOf(receiver);
      while (methods.length < this.number) methods.push(undefined);
      methods[this.number] = code;
    } else {
      (this.others ??= new Map()).set(receiver, code);
    }
  }
}

/** A method named in the source. `SUPER::name` is given as `Package::SUPER::name`. */
export function method(name: string): Method {
  return new Method(name);
}

/** The class of an invocant, or its name if there is no such package. */
function classOf(invocant: Value, name: string, items: Slot[]): Stash | string {
  if (invocant instanceof Referent && invocant.stash !== undefined) return invocant.stash;
  if (invocant === undefined && items.length > 0)
    fail(`Can't call method "${name}" on an undefined value`);
  let glob = heldGlob(invocant);
  if (glob === undefined && !(invocant instanceof Referent)) {
    const className = str(invocant);
    if (className === "") fail(`Can't call method "${name}" without a package or object reference`);
    const stash = findStash(className);
    if (stash !== undefined && stash.globs.size > 0 && !stash.mayBeHandle) return stash;
    glob = findGlob(className);
    if (glob?.io === undefined) return stash ?? className;
  }
  if (glob?.io?.stash === undefined) {
    const what =
      invocant instanceof Referent
        ? "on unblessed reference"
        : "without a package or object reference";
    fail(`Can't call method "${name}" ${what}`);
  }
  // A variable that holds a glob is a glob, and the method gets a reference to it.
  const holder = items[0] instanceof Scalar && invocant instanceof GlobValue ? items[0] : undefined;
  if (holder !== undefined && !holder.extras?.magic?.isTied) items[0] = holder.reference();
  else if (!(invocant instanceof Referent)) items[0] = glob;
  return glob.io.stash;
}

function isQualified(name: string): boolean {
  return name.includes("::") || (name.includes("'") && splitName(name)[1] !== name);
}

/** Looks a method up, starting where its qualifier says. */
export function findNamed(
  stash: Stash | undefined,
  name: string,
  instead?: string,
): Code | undefined {
  if (!isQualified(name)) {
    return stash === undefined
      ? searchClasses([], instead ?? name)?.code
      : findMethod(stash, instead ?? name);
  }
  // Such a name comes from a walk over a stash, and is that of a package within it.
  if (name.endsWith("::")) return undefined;
  const [qualifier, bare] = splitName(name);
  if (!/(^|::)SUPER$/.test(qualifier)) return findNamed(findStash(qualifier), bare, instead);
  const child = stashNamed(
    qualifier === "SUPER" ? currentPackage() : qualifier.slice(0, -"::SUPER".length),
  );
  return searchClasses(resolutionOrder(child).slice(1), instead ?? bare)?.code;
}

function resolveMissing(stashOrName: Stash | string, name: string): Code {
  const stash = typeof stashOrName === "string" ? undefined : stashOrName;
  if (stash?.lostName !== undefined && stash.globs.size === 0)
    fail("Can't use anonymous symbol table for method lookup");
  const [className, bare] = isQualified(name)
    ? splitName(name)
    : [stash?.name ?? (stashOrName as string), name];
  if (className === "IO::File") handleClass.load?.();
  const found = findNamed(stash, name);
  if (found !== undefined) return found;
  // A missing import or unimport is no error, and never reaches AUTOLOAD.
  if (bare === "import" || bare === "unimport") return closure(() => []);
  const autoload = findNamed(stash, name, "AUTOLOAD");
  if (autoload?.isDefined) return prepareAutoload(autoload, `${className}::${bare}`);
  const searched = className.replace(/::SUPER$/, "");
  const hint =
    findStash(searched) === undefined ? ` (perhaps you forgot to load "${searched}"?)` : "";
  return fail(`Can't locate object method "${bare}" via package "${searched}"${hint}`);
}

/** The sub for `->$name`, where that is a method's name or a code reference. */
export function resolveMethod(name: Value, items: Slot[]): Code {
  if (name instanceof Code) return name;
  if (name instanceof Referent && name.stash === undefined) return subFor(name);
  const text = str(name, "method lookup");
  const stash = classOf(valueOf(items[0]), text, items);
  return (
    (typeof stash === "string" ? undefined : findNamed(stash, text)) ?? resolveMissing(stash, text)
  );
}

/** `$invocant->name(...)`. The invocant is the first item. */
export function callMethod<W extends Want>(
  name: Method,
  items: Slot[],
  want: W,
  literals: number = 0,
): Result<W> {
  return callCode(name.resolve(items), items, want, literals);
}

/** `$invocant->$name(...)`; also how the runtime calls a method. */
export function callMethodNamed<W extends Want>(
  name: Value,
  items: Slot[],
  want: W,
  literals: number = 0,
): Result<W> {
  return callCode(resolveMethod(name, items), items, want, literals);
}
