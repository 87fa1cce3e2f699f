import { PerlArray } from "./array.ts";
import { Code } from "./code.ts";
import { str } from "./convert.ts";
import { Counted, Referent, type ReferentKind } from "./counted.ts";
import { heldGlob, scalarOf } from "./dereference.ts";
import { currentArguments } from "./frame.ts";
import { PerlHash } from "./hash.ts";
import { BEFORE_OPERATOR, noteHazard } from "./late-operands.ts";
import { keep, release, temporary } from "./lifetime.ts";
import { invalidateMethods, noteCodeChange, watchInheritance } from "./mro.ts";
import { currentPackage } from "./position.ts";
import { Scalar } from "./scalar.ts";
import type { Stash } from "./stash.ts";
import { warnIfRedefined } from "./subs.ts";
import { globNamed, invalidatePackages } from "./symbols.ts";
import { fromChars } from "./text.ts";
import type { Value } from "./values.ts";
import { warnIf } from "./warnings.ts";

/** The variables that share a name. `*a = *b` makes two globs share one of these. */
export class GlobSlots extends Counted {
  scalar: Scalar = new Scalar().own();
  array: PerlArray | undefined = undefined;
  hash: PerlHash | undefined = undefined;
  code: Code | undefined = undefined;
  io: Referent | undefined = undefined;
  format: Code | undefined = undefined;
  /** Whether these are the slots of `*_`, whose array is the running sub's arguments. */
  holdsArguments = false;
  /** Where they are shared, the glob that had them first. All the others print as that one. */
  origin: Glob | undefined = undefined;

  override free(): void {
    for (const slot of [this.scalar, this.array, this.hash, this.code, this.io, this.format])
      release(slot);
  }
}

/** Bits of `Glob.imported`. */
export const IMPORTED = { $: 1, "@": 2, "%": 4, "&": 8 } as const;
const IMPORTED_ALL = 15;

/** A symbol. As a value it is the reference `\*name`. */
export class Glob extends Referent {
  slots: GlobSlots;
  /** The package that it was made in. */
  readonly home: Stash | undefined;
  readonly name: string;
  /** Which slots another package assigned: that satisfies `strict vars` and overrides builtins. */
  imported: number;

  constructor(home: Stash | undefined, name: string, slots: GlobSlots = new GlobSlots()) {
    super();
    this.slots = slots;
    this.home = home;
    this.name = name;
    this.imported = 0;
  }

  kind(): ReferentKind {
    return "GLOB";
  }

  releaseContents(): void {
    release(this.slots);
  }

  get packageName(): string {
    return this.home?.name ?? "main";
  }

  get fullName(): string {
    return `${this.packageName}::${this.name}`;
  }

  get scalar(): Scalar {
    return this.slots.scalar;
  }

  get array(): PerlArray {
    return this.slots.array ?? this.makeArray();
  }

  get hash(): PerlHash {
    return (this.slots.hash ??= new PerlHash());
  }

  get code(): Code | undefined {
    return this.slots.code;
  }

  get io(): Referent | undefined {
    return this.slots.io;
  }

  private makeArray(): PerlArray {
    if (this.slots.holdsArguments) return currentArguments().array();
    const array = temporary(new PerlArray([]));
    this.setArray(array);
    return array;
  }

  /** Makes `$name` an alias for a cell. */
  setScalar(cell: Scalar): void {
    const old = this.slots.scalar;
    this.slots.scalar = cell.own();
    release(old);
  }

  setArray(array: PerlArray | undefined): void {
    if (this.slots.holdsArguments && array !== undefined) return currentArguments().replace(array);
    this.replace("array", array);
    if (this.name === "ISA" || this.slots.origin?.name === "ISA")
      watchInheritance(array, this.home);
  }

  setHash(hash: PerlHash | undefined): void {
    const isNew = this.slots.hash === undefined;
    this.replace("hash", hash);
    if (this.name.endsWith("::")) (isNew ? invalidateMethods : invalidatePackages)();
  }

  setCode(code: Code | undefined): void {
    noteCodeChange(this);
    this.noteHook(code);
    this.replace("code", code);
  }

  /** Perl code under these names runs with no call in sight. `overload::nil` stands for a method. */
  private noteHook(code: Code | undefined): void {
    const isPerl = code !== undefined && (!code.traits.native || code.packageName === "overload");
    if (isPerl && /^(?:\(|DESTROY$|AUTOLOAD$)/.test(this.name)) noteHazard(BEFORE_OPERATOR);
  }

  setIo(io: Referent | undefined): void {
    this.replace("io", io);
    if (io !== undefined) this.noteHandle();
  }

  /** In a method call, a handle hides a class of the same name. */
  private noteHandle(): void {
    const namesake = this.home?.globs.get(`${this.name}::`)?.slots.hash as Stash | undefined;
    if (namesake === undefined) return;
    namesake.mayBeHandle = true;
    invalidateMethods();
  }

  setFormat(format: Code | undefined): void {
    this.replace("format", format);
  }

  private replace<K extends "array" | "hash" | "code" | "io" | "format">(
    key: K,
    referent: GlobSlots[K],
  ): void {
    const old = this.slots[key];
    if (referent !== undefined) referent.owners++;
    this.slots[key] = referent;
    release(old);
  }

  /** Takes over `slots`, and gives the old ones with their ownership. */
  swapSlots(slots: GlobSlots): GlobSlots {
    const old = this.slots;
    this.slots = slots;
    if (slots.io !== undefined) this.noteHandle();
    this.noteHook(slots.code);
    if (this.name === "ISA") watchInheritance(slots.array, this.home);
    else if (this.name.endsWith("::")) invalidatePackages();
    else if (old.code !== slots.code) noteCodeChange(this);
    return old;
  }

  /** `\&name`: the sub, declared if it does not exist. */
  declareCode(): Code {
    if (this.slots.code === undefined)
      this.setCode(temporary(new Code(undefined, this.packageName, this.name, this)));
    return this.slots.code!;
  }

  /** `*name` as a value: a copy that shares the slots. */
  value(): GlobValue {
    this.slots.owners++;
    return temporary(new GlobValue(new Glob(this.home, this.name, this.slots), this));
  }

  /** `*name = VALUE`: a reference replaces one slot, a glob or a name all of them. */
  assign(value: Value): this {
    const importing = this.home !== undefined && currentPackage() !== this.home.name;
    let assigned = 0;
    if (value === undefined) {
      warnIf("misc", "Undefined value assigned to typeglob");
    } else if (value instanceof Referent && heldGlob(value) === undefined) {
      assigned = this.assignSlot(value);
    } else {
      const source = heldGlob(value) ?? globNamed(str(value).replace(/^\*/, ""));
      const { slots } = source;
      slots.origin ??= source;
      slots.owners++;
      release(this.swapSlots(slots));
      assigned = IMPORTED_ALL;
    }
    if (importing) this.imported |= assigned;
    return this;
  }

  private assignSlot(referent: Referent): number {
    if (referent instanceof PerlArray) {
      this.setArray(referent);
      return IMPORTED["@"];
    }
    if (referent instanceof PerlHash) {
      this.setHash(referent);
      return IMPORTED["%"];
    }
    if (referent.kind() === "IO") {
      this.setIo(referent);
      return 0;
    }
    if (!(referent instanceof Code)) {
      this.setScalar(scalarOf(referent));
      return IMPORTED.$;
    }
    if (referent.kind() === "FORMAT") {
      this.setFormat(referent);
      return 0;
    }
    warnIfRedefined(this.code, referent, this.fullName);
    this.setCode(referent);
    return IMPORTED["&"];
  }

  /** `undef *name` */
  undefine(): void {
    release(this.swapSlots(new GlobSlots()));
  }

  /** `*name{THING}` */
  thing(name: Value): Value {
    const { slots } = this;
    switch (str(name, "glob elem")) {
      case "SCALAR":
        return slots.scalar.reference();
      case "ARRAY":
        return keep(slots.holdsArguments ? this.array : slots.array);
      case "HASH":
        return keep(slots.hash);
      case "CODE":
        return keep(slots.code);
      case "IO":
      case "FILEHANDLE":
        return keep(slots.io);
      case "FORMAT":
        return keep(slots.format);
      case "GLOB":
        return this;
      case "NAME":
        return fromChars(this.name);
      case "PACKAGE":
        return fromChars(this.packageName);
      default:
        return undefined;
    }
  }
}

/** A glob held in a scalar: `*name` rather than `\*name`. */
export class GlobValue extends Counted {
  private readonly copy: Glob;
  private readonly original: Glob;

  constructor(copy: Glob, original: Glob) {
    super();
    this.copy = copy;
    this.original = original;
  }

  /** The symbol itself while it has these slots, so that assigning through the value reaches it. */
  get glob(): Glob {
    const { copy, original } = this;
    return original.slots === copy.slots && original.home?.globs.get(original.name) === original
      ? original
      : copy;
  }

  override free(): void {
    release(this.copy);
  }
}
