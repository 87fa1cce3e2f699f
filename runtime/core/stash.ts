import { PerlArray } from "./array.ts";
import { Code } from "./code.ts";
import { str } from "./convert.ts";
import { IMMORTAL, Referent } from "./counted.ts";
import { heldGlob, scalarOf } from "./dereference.ts";
import { fail } from "./errors.ts";
import { Glob } from "./glob.ts";
import { keyOf } from "./hash-keys.ts";
import { BEFORE_READ, noteHazard } from "./late-operands.ts";
import { releaseLater, retain } from "./lifetime.ts";
import { invalidateMethods, type MethodCache } from "./mro.ts";
import { type Scalar, ScalarRef } from "./scalar.ts";
import { state } from "./state.ts";
import { constantSub, listConstantSub } from "./subs.ts";
import { initializeSpecial, invalidatePackages } from "./symbols.ts";
import { fromChars, type PerlString } from "./text.ts";
import type { Value } from "./values.ts";
import { VirtualHash } from "./virtual.ts";

/** Set while compile-time code runs: code that has been parsed stays bound to a deleted glob. */
export const stashWatcher: { onDelete: ((glob: Glob) => void) | undefined } = {
  onDelete: undefined,
};

/**
 * Compiled code holds globs without counting, so those in a package are immortal. One that is made
 * from a string and deleted straight away, as `Symbol::gensym` does, has only its references.
 */
export const madeByName: { latest: Glob | undefined } = { latest: undefined };

function isUnconvertible(value: Value): value is Referent {
  return value instanceof Referent && /^(?:HASH|IO|FORMAT)$/.test(value.kind());
}

/** A package's symbol table, which is also the hash `%Name::`. */
export class Stash extends VirtualHash {
  name: string;
  /** The name as `ref` gives it. */
  nameValue: PerlString;
  /** The name that `undef %Name::` took, which comes back when the package is next named. */
  lostName: string | undefined = undefined;
  readonly globs = new Map<string, Glob>();
  methodCache: MethodCache | undefined = undefined;
  /** Orders the classes to search, where that is not depth first. */
  linearize: ((stash: Stash) => string[]) | undefined = undefined;
  /** Whether a handle has been given the package's name. */
  mayBeHandle = false;
  /** Declared with `class`. */
  isClass = false;
  populate: ((glob: Glob) => void) | undefined = undefined;
  /** What was stored under the names that had no glob. Perl keeps that until it needs the glob. */
  private shorthands: Map<string, [Value, Code | undefined]> | undefined = undefined;

  constructor(name: string) {
    super();
    this.name = name;
    this.nameValue = fromChars(name);
    this.owners = IMMORTAL;
  }

  /** The glob of a name, made if need be. */
  glob(name: string): Glob {
    let glob = this.globs.get(name);
    if (this.shorthands !== undefined) this.expand(name);
    if (glob !== undefined) return glob;
    glob = new Glob(this, name);
    glob.owners = IMMORTAL;
    this.globs.set(name, glob);
    this.initialize(glob);
    return glob;
  }

  /** Has `populate` fill each of the package's globs, at the time its name is first used. */
  populateWith(populate: (glob: Glob) => void): void {
    this.populate = populate;
    for (const glob of [...this.globs.values()]) populate(glob);
  }

  private initialize(glob: Glob): void {
    const { name } = glob;
    if (name === "DESTROY" || name === "AUTOLOAD") state.needsCounts = true;
    // As in perl, this name has its array from the start.
    if (name === "ISA") glob.setArray(glob.array);
    if (name.endsWith("::")) {
      const inner = name.slice(0, -2);
      const isMain = this.name === "main";
      glob.setHash(
        isMain && inner === "main"
          ? this
          : new Stash(isMain && inner !== "" ? inner : `${this.name}::${inner}`),
      );
    } else if (/^\([$@%&*]\{\}$/.test(name)) {
      state.overloadsDereference ||= true;
      if (name !== "(&{}" && name !== "(*{}") noteHazard(BEFORE_READ);
    } else if (this.name === "main") {
      initializeSpecial(glob);
    } else {
      this.populate?.(glob);
    }
  }

  override undefine(): void {
    this.clear();
    this.lostName ??= this.name;
    this.name = this.nameValue = "__ANON__";
  }

  regainName(name: string): void {
    this.name = name;
    this.nameValue = fromChars(name);
    this.lostName = undefined;
    invalidateMethods();
  }

  override get size(): number {
    return this.globs.size;
  }

  protected listKeys(): Value[] {
    return [...this.globs.keys()].map(fromChars);
  }

  get(key: Value): Value {
    return this.shorthandOf(keyOf(key)) ?? this.globs.get(keyOf(key))?.value();
  }

  private expand(name: string): void {
    const value = this.shorthandOf(name);
    if (isUnconvertible(value)) fail(`Cannot convert a reference to ${value.kind()} to typeglob`);
    this.shorthands!.delete(name);
  }

  private shorthandOf(name: string): Value {
    const [value, code] = this.shorthands?.get(name) ?? [];
    return code === this.globs.get(name)?.code ? value : undefined;
  }

  override cell(key: Value): Scalar {
    const cell = scalarOf(this.glob(keyOf(key)));
    cell.extend().magic!.set = (value): void => void this.set(key, value);
    return cell;
  }

  override argument(key: Value): Scalar {
    if (this.shorthandOf(keyOf(key)) !== undefined) return super.cell(key);
    return this.exists(key) ? this.cell(key) : super.cell(key);
  }

  set<T extends Value>(key: Value, value: T): T {
    const isNew = !this.exists(key);
    const glob = this.glob(keyOf(key));
    // Where there is no glob yet, perl reads a reference as a constant and a string as a prototype.
    if (isNew && value instanceof ScalarRef) {
      glob.setCode(constantSub(value.cell.get(), this.name, glob.name));
    } else if (isNew && value instanceof Glob) {
      glob.setCode(constantSub(value.value(), this.name, glob.name));
    } else if (!isNew && value === undefined) {
      glob.undefine();
    } else if (!isNew || heldGlob(value) !== undefined || value instanceof Code) {
      glob.assign(value);
    } else if (value instanceof PerlArray) {
      glob.setCode(listConstantSub(value, this.name, glob.name));
    } else if (value !== undefined && !(value instanceof Referent)) {
      glob.declareCode().prototype = value === -1 ? undefined : str(value);
    }
    if (isNew && (isUnconvertible(value) || (glob.code && heldGlob(value) === undefined))) {
      retain(value);
      (this.shorthands ??= new Map()).set(glob.name, [value, glob.code]);
    }
    return value;
  }

  exists(key: Value): boolean {
    return this.globs.has(keyOf(key));
  }

  delete(key: Value): Value {
    const glob = this.globs.get(keyOf(key));
    if (glob === undefined) return undefined;
    this.globs.delete(glob.name);
    this.shorthands?.delete(glob.name);
    stashWatcher.onDelete?.(glob);
    if (glob.name.endsWith("::")) invalidatePackages();
    else if (glob.code !== undefined || glob.name === "ISA") invalidateMethods();
    if (glob === madeByName.latest) {
      madeByName.latest = undefined;
      glob.owners -= IMMORTAL - 1;
      releaseLater(glob);
    }
    return glob.value();
  }
}
