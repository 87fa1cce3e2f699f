// Reads data in Storable's format.
import {
  blessInto,
  callCode,
  Code,
  hasOverloading,
  decodeUtf8,
  fail,
  findMethod,
  fromBigInt,
  globNamed,
  inheritsFrom,
  newArray,
  newHash,
  newScalarRef,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  Scalar,
  ScalarRef,
  type Stash,
  stashNamed,
  str,
  temporary,
  Text,
  type Value,
  VOID,
  VString,
  fromChars,
} from "../../core/index.ts";
import { restrictHash } from "../../builtins/restricted.ts";
import { requireModule } from "../../program/require.ts";
import { pattern } from "../../regex/pattern.ts";
import { qr } from "../../regex/qr.ts";
import { attach } from "../../tie/tie.ts";
import { toByteArray } from "../../native/octets.ts";
import {
  BLESS_OK,
  BYTE_ORDER,
  HASH_IS_RESTRICTED,
  HOOK,
  HOOKED_KIND,
  isSet,
  ITEM,
  KEY,
  MAJOR,
  MINOR,
  TIE_OK,
  TYPE_SIZES,
} from "./format.ts";
import { type WireReader } from "./wire.ts";
import { evaluateSource } from "../../native/evaluate.ts";

/** A scalar is a cell, since a later item may refer to it; anything else is its reference. */
type Thing = Scalar | Referent;

function referenceTo(thing: Thing): Referent {
  return thing instanceof Scalar ? thing.reference() : thing;
}

function textOf(octets: string): Text {
  return new Text(decodeUtf8(octets) ?? octets);
}

function newVariable(kind: number): Scalar | PerlArray | PerlHash {
  if (kind === HOOKED_KIND.hash) return newHash();
  return kind === HOOKED_KIND.array ? newArray() : newScalarRef().cell;
}

export class Thawer {
  private readonly things: Thing[] = [];
  private readonly classes: string[] = [];
  private readonly weakCells: Scalar[] = [];
  private version = "";

  constructor(
    private readonly wire: WireReader,
    private readonly flags: number,
    private readonly isCloning: boolean,
  ) {}

  thaw(): Referent {
    this.header();
    const result = referenceTo(this.item());
    for (const cell of this.weakCells) cell.weaken();
    return result;
  }

  private header(): void {
    const first = this.wire.byte();
    const major = first >> 1;
    const minor = major > 1 ? this.wire.byte() : 0;
    this.wire.isNetworkOrder = (first & 1) === 1;
    this.version = `v${major}.${minor}`;
    if (major > MAJOR || (major === MAJOR && minor > MINOR && !isSet("accept_future_minor")))
      fail(`Storable binary image ${this.version} more recent than I am (v${MAJOR}.${MINOR})`);
    if (this.wire.isNetworkOrder) return;
    if (this.wire.take(this.wire.byte()) !== BYTE_ORDER) fail("Byte order is not compatible");
    const types = ["Integer", "Long integer", "Pointer", ...(minor < 2 ? [] : ["Double"])];
    for (const [index, type] of types.entries())
      if (this.wire.take(1) !== TYPE_SIZES[index]) fail(`${type} size is not compatible`);
  }

  private earlier(): Thing {
    const number = this.wire.word(true);
    return this.things[number] ?? fail(`Object #${number} should have been retrieved already`);
  }

  /** Numbers a new thing and gives it its class, before its contents can refer to it. */
  private admit<T extends Thing>(thing: T, className: string | undefined): T {
    this.things.push(thing);
    if (className !== undefined && this.flags & BLESS_OK)
      blessInto(referenceTo(thing), stashNamed(className));
    return thing;
  }

  private scalar(value: Value, className: string | undefined): Scalar {
    return this.admit(temporary(new Scalar(value).own()), className);
  }

  private cell(kind?: number): Scalar {
    const thing = this.item(undefined, kind);
    return thing instanceof Scalar
      ? thing
      : fail(`Storable binary image ${this.version} corrupt (a scalar was expected)`);
  }

  private item(className?: string, kind: number = this.wire.byte()): Thing {
    switch (kind) {
      case ITEM.repeat:
        return this.earlier();
      case ITEM.blessed:
      case ITEM.blessedAgain: {
        const first = this.wire.byte();
        return this.item(
          this.className(first & 0x80 ? this.wire.word() : first, kind === ITEM.blessedAgain),
        );
      }
      case ITEM.array:
        return this.array(this.admit(newArray(), className));
      case ITEM.hash:
      case ITEM.flaggedHash:
        return this.hash(this.admit(newHash(), className), kind === ITEM.flaggedHash);
      case ITEM.reference:
      case ITEM.overloaded:
      case ITEM.weak:
      case ITEM.weakOverloaded:
        return this.reference(this.scalar(undefined, className), kind);
      case ITEM.tiedArray:
        return this.tie(this.admit(newArray(), className));
      case ITEM.tiedHash:
        return this.tie(this.admit(newHash(), className));
      case ITEM.tiedScalar:
        return this.tie(this.scalar(undefined, className));
      case ITEM.vstring:
      case ITEM.longVstring: {
        const literal = this.wire.counted(kind === ITEM.longVstring);
        return this.scalar(
          new VString(fromChars(str(this.plainValue(this.wire.byte()))), literal),
          className,
        );
      }
      case ITEM.regexp: {
        const source = this.wire.counted(this.wire.byte() & 1);
        const flags = this.wire.take(this.wire.byte());
        return this.admit(
          qr(pattern(flags.includes("u") ? textOf(source) : source, flags)),
          className,
        );
      }
      case ITEM.code:
        return this.code(className);
      case ITEM.hooked:
        return this.hooked();
      default:
        return this.scalar(this.plainValue(kind), className);
    }
  }

  private plainValue(kind: number): Value {
    switch (kind) {
      case ITEM.undef:
      case ITEM.theUndef:
      case ITEM.undefElement:
        return undefined;
      case ITEM.theTrue:
      case ITEM.boolTrue:
        return true;
      case ITEM.theFalse:
      case ITEM.boolFalse:
        return false;
      case ITEM.byte:
        return this.wire.byte() - 128;
      case ITEM.networkInteger:
        return this.wire.word(true) | 0;
      case ITEM.integer:
        return fromBigInt(new DataView(toByteArray(this.wire.take(8)).buffer).getBigInt64(0, true));
      case ITEM.float:
        return new DataView(toByteArray(this.wire.take(8)).buffer).getFloat64(0, true);
      case ITEM.string:
      case ITEM.longString:
        return this.wire.counted(kind === ITEM.longString);
      case ITEM.text:
      case ITEM.longText:
        return textOf(this.wire.counted(kind === ITEM.longText));
      default:
        return fail(
          `Storable binary image ${this.version} corrupt (current is v${MAJOR}.${MINOR}), data type ${kind}`,
        );
    }
  }

  private className(size: number, isNumber: boolean | number): string {
    if (isNumber)
      return this.classes[size] ?? fail(`Class name #${size} should have been seen already`);
    this.classes.push(textOf(this.wire.take(size)).chars);
    return this.classes.at(-1)!;
  }

  private array(array: PerlArray): PerlArray {
    const length = this.wire.word();
    for (let index = 0; index < length; index++) {
      const kind = this.wire.byte();
      const cell = this.cell(kind);
      // That item stands for an element that does not exist.
      if (kind !== ITEM.theUndef) array.alias(index, cell);
    }
    array.resize(length);
    return array;
  }

  private hash(hash: PerlHash, hasFlags: boolean): PerlHash {
    const isRestricted = hasFlags && (this.wire.byte() & HASH_IS_RESTRICTED) !== 0;
    const placeholders: Value[] = [];
    for (let left = this.wire.word(); left > 0; left--) {
      const cell = this.cell();
      const flags = hasFlags ? this.wire.byte() : 0;
      let key = flags & KEY.isScalar ? this.cell().get() : this.wire.take(this.wire.word());
      if (flags & (KEY.isText | KEY.wasText))
        key = flags & KEY.isText ? textOf(str(key)) : new Text(str(key));
      hash.alias(key, cell);
      if (flags & KEY.isPlaceholder) placeholders.push(key);
      else if (isRestricted && flags & KEY.isLocked) cell.extend().readOnly = true;
    }
    if (isRestricted) restrictHash(hash, true);
    for (const key of placeholders) hash.delete(key);
    return hash;
  }

  private reference(cell: Scalar, kind: number): Scalar {
    const target = cell.set(referenceTo(this.item()));
    if (kind === ITEM.weak || kind === ITEM.weakOverloaded) this.weakCells.push(cell);
    const needsClass = kind === ITEM.overloaded || kind === ITEM.weakOverloaded;
    if (needsClass && target.stash !== undefined && !hasOverloading(target.stash))
      loadClass(target.stash);
    return cell;
  }

  private tie<T extends Scalar | PerlArray | PerlHash>(variable: T): T {
    if (!(this.flags & TIE_OK)) fail("Tying is disabled.");
    attach(variable, this.cell().get() as Referent);
    return variable;
  }

  private code(className: string | undefined): Thing {
    const at = this.things.push(new Scalar()) - 1;
    const source = fromChars(`sub ${str(this.cell().get())}`);
    const evaluator = globNamed("Storable::Eval").scalar.get();
    if (!isSet("Eval"))
      return isSet("forgive_me")
        ? new Scalar(source)
        : fail("Can't eval, please set $Storable::Eval to a true value");
    const code =
      evaluator instanceof Code
        ? callCode(evaluator, [source], SCALAR)
        : evaluateSource(source, "Storable needs the compiler to restore code");
    if (!(code instanceof Code))
      fail(`code ${str(source)} did not evaluate to a subroutine reference`);
    return (this.things[at] =
      className === undefined ? code : blessInto(code, stashNamed(className)));
  }

  private hooked(): Thing {
    let flags = this.wire.byte();
    const isTied = (flags & HOOK.kind) === HOOKED_KIND.tied;
    const kind = isTied ? this.wire.byte() - HOOKED_KIND.tied - 1 : flags & HOOK.kind;
    const variable = newVariable(kind);
    const at = this.things.push(variable) - 1;
    for (; flags & HOOK.more; flags = this.wire.byte()) this.item();
    const stash = stashNamed(
      this.className(this.wire.count(flags & HOOK.longClass), flags & HOOK.classAgain),
    );
    const serialized = this.wire.counted(flags & HOOK.longString);
    const extras: Value[] = [];
    const count = flags & HOOK.hasList ? this.wire.count(flags & HOOK.longList) : 0;
    while (extras.length < count) extras.push(referenceTo(this.earlier()));
    if (this.flags & BLESS_OK)
      this.things[at] = revive(variable, stash, [this.isCloning, serialized, ...extras]);
    return isTied ? this.tie(variable) : this.things[at];
  }
}

/** Has the class's hook rebuild an object from what `STORABLE_freeze` gave. */
function revive(variable: Thing, stash: Stash, [isCloning, serialized, ...extras]: Value[]): Thing {
  if (!findMethod(stash, "STORABLE_thaw") && !findMethod(stash, "STORABLE_attach"))
    loadClass(stash);
  const { name } = stash;
  const attacher = findMethod(stash, "STORABLE_attach");
  if (attacher === undefined) {
    const hook =
      findMethod(stash, "STORABLE_thaw") ??
      fail(
        `No STORABLE_thaw defined for objects of class ${name} (even after a "require ${name};")`,
      );
    callCode(
      hook,
      [blessInto(referenceTo(variable), stash), isCloning, serialized, ...extras],
      VOID,
    );
    return variable;
  }
  if (extras.length > 0) fail("STORABLE_attach called with unexpected references");
  const object = callCode(attacher, [stash.nameValue, Number(isCloning), serialized], SCALAR);
  if (!(object instanceof Referent && object.stash && inheritsFrom(object.stash, name)))
    fail(`STORABLE_attach did not return a ${name} object`);
  return object instanceof ScalarRef ? object.cell : object;
}

function loadClass(stash: Stash): void {
  requireModule(`${stash.name.replaceAll("::", "/")}.pm`);
}
