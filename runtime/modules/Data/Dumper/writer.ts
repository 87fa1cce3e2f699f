// Writes one value as Perl source.
import {
  callCode,
  catchDie,
  Code,
  type Counted,
  fail,
  findMethod,
  Glob,
  GlobValue,
  Numeral,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  SCALAR,
  scalarOf,
  ScalarRef,
  type Slot,
  str,
  stringify,
  temporary,
  type Value,
  valueOf,
  VOID,
  VString,
  warnText,
} from "../../../core/index.ts";
import { patternOf } from "../../../regex/qr.ts";
import { identityOf, slotAt, sortedKeys } from "../../../native/containers.ts";
import {
  globSource,
  isSafeInteger,
  patternSource,
  quoted,
  quotedKey,
  singleQuoted,
} from "./quoting.ts";
import { deparse } from "../../../native/deparse.ts";

/** Perl's numbers for the kinds of thing that no source text can make. */
const OPAQUE_TYPES: Record<string, number | undefined> = { FORMAT: 14, IO: 15, OBJECT: 16 };

export interface Style {
  indent: number;
  /** What starts each line, and one level of indentation. */
  pad: string;
  step: string;
  newline: string;
  pair: string;
  bless: string;
  freezer: string;
  toaster: string;
  purity: boolean;
  deepcopy: boolean;
  useqq: boolean;
  quotekeys: boolean;
  trailingcomma: boolean;
  deparse: boolean;
  /** The pure-Perl dumper decides by a scalar's text alone whether it is a number. */
  useperl: boolean;
  maxdepth: number;
  maxrecurse: number;
  sortkeys: Code | boolean;
}

export interface Sighting {
  /** An expression for a reference to the thing. */
  name: string;
  isWritten: boolean;
}

export type Sightings = Map<Counted, Sighting>;

/** The start of the name of an element. `sigil` is that of the container as a variable. */
function elementPrefix(name: string, sigil: string): string {
  if (name[0] === sigil) return `$${name.slice(1)}`;
  const needsArrow =
    !/[\]}]$/.test(name) || /^\\?.\{/.test(name) || /^\*.*\{(SCALAR|ARRAY|HASH)\}$/.test(name);
  return needsArrow ? `${name}->` : name;
}

export class Writer {
  /** The statements that `Purity` adds after the value. */
  readonly fixes: string[] = [];
  private readonly style: Style;
  private readonly seen: Sightings;

  constructor(style: Style, seen: Sightings) {
    this.style = style;
    this.seen = seen;
  }

  /** `margin` is the indentation that aligns the value under its name. */
  write(slot: Slot, name: string, level: number, margin: string): string {
    const value = valueOf(slot);
    if (value instanceof Referent) return this.reference(this.freeze(value), name, level, margin);
    if (!(slot instanceof Scalar)) return this.scalar(value);
    const sighting = this.seen.get(slot) ?? { name: `\\${name}`, isWritten: false };
    if (sighting.isWritten) return `\${${sighting.name}}`;
    this.seen.set(slot, sighting);
    return this.finish(slot, sighting, this.scalar(value));
  }

  private finish(identity: Counted, sighting: Sighting, source: string): string {
    if (this.style.deepcopy) this.seen.delete(identity);
    else sighting.isWritten = true;
    return source;
  }

  private aligned(margin: string, width: number): string {
    return this.style.indent >= 2 ? margin + " ".repeat(width) : margin;
  }

  private lineStart(margin: string, level: number): string {
    const { newline, pad, step } = this.style;
    return newline + pad + margin + step.repeat(level);
  }

  private scalar(value: Value): string {
    const { useqq, useperl } = this.style;
    if (value === undefined) return "undef";
    if (value instanceof GlobValue) return this.glob(value.glob);
    if (value instanceof VString) return value.literal;
    const string = stringify(value);
    const isInteger =
      value === true ||
      typeof value === "bigint" ||
      (value instanceof Numeral && value.isUsed && /^(?:0|-?[1-9]\d*)$/.test(str(string))) ||
      (typeof value === "number" && /^-?\d+$/.test(str(string)));
    if (isInteger && !useperl) return str(string).length > 10 ? `'${str(string)}'` : str(string);
    return (useqq || useperl) && isSafeInteger(str(string)) ? str(string) : quoted(string, useqq);
  }

  private glob(glob: Glob): string {
    const source = globSource(glob, this.style.useqq);
    if (!this.style.purity) return source;
    const { scalar, array, hash } = glob.slots;
    const slots = {
      SCALAR: scalar.get() === undefined ? undefined : scalar.reference(),
      ARRAY: array,
      HASH: hash,
    };
    for (const [kind, referent] of Object.entries(slots)) {
      if (referent === undefined) continue;
      // Its place comes before those of the fixes that writing it adds.
      const at = this.fixes.push("") - 1;
      const margin = this.aligned("", source.length + 3);
      this.fixes[at] = `${source} = ${this.write(referent, `${source}{${kind}}`, 0, margin)}`;
    }
    return source;
  }

  /** Gives what to dump: for the pure-Perl dumper, the method may put another thing in `$_[0]`. */
  private freeze(object: Referent): Referent {
    const { freezer, useperl } = this.style;
    const method = freezer === "" ? undefined : object.stash && findMethod(object.stash, freezer);
    if (method === undefined) return object;
    const argument = temporary(new Scalar(object).own());
    const death = catchDie(() => void callCode(method, [argument], VOID));
    if (death !== undefined) warnText(`WARNING(Freezer method call failed): ${str(death.value)}`);
    const frozen = argument.get();
    return useperl && frozen instanceof Referent ? frozen : object;
  }

  private repeated(referent: Referent, name: string, earlier: string, level: number): string {
    if (this.style.purity && level > 0) {
      this.fixes.push(`${name} = ${earlier}`);
      if (referent instanceof PerlHash) return "{}";
      return referent instanceof PerlArray ? "[]" : "do{my $o}";
    }
    if (name[0] !== "@" && name[0] !== "%") return earlier;
    return earlier.startsWith(`\\${name[0]}`) ? earlier.slice(1) : `${name[0]}{${earlier}}`;
  }

  private reference(referent: Referent, name: string, level: number, margin: string): string {
    const { style } = this;
    const identity = identityOf(referent);
    const earlier = this.seen.get(identity);
    if (earlier !== undefined) return this.repeated(referent, name, earlier.name, level);
    const sighting = {
      name: /^[@%*]/.test(name) ? referenceName(name, referent) : name,
      isWritten: false,
    };
    this.seen.set(identity, sighting);
    if (!style.purity && style.maxdepth > 0 && level >= style.maxdepth) return `'${str(referent)}'`;
    if (style.maxrecurse > 0 && level >= style.maxrecurse)
      fail(`Recursion limit of ${style.maxrecurse} exceeded`);
    const className = referent.stash?.name;
    if (className === undefined || (className === "Regexp" && patternOf(referent)))
      return this.finish(identity, sighting, this.contents(referent, name, level, margin));
    const inner = this.aligned(margin, style.bless.length + 2);
    const contents = this.contents(referent, name, level, inner);
    const toast = style.toaster === "" ? "" : `->${style.toaster}()`;
    const source = `${style.bless}( ${contents}, ${singleQuoted(className)} )${toast}`;
    return this.finish(identity, sighting, source);
  }

  private contents(referent: Referent, name: string, level: number, margin: string): string {
    if (referent instanceof PerlArray) return this.array(referent, name, level, margin);
    if (referent instanceof PerlHash) return this.hash(referent, name, level, margin);
    if (referent instanceof Glob) return `\\${this.glob(referent)}`;
    if (referent.kind() === "CODE") return this.code(referent, level, margin);
    const pattern = patternOf(referent);
    if (pattern !== undefined) return patternSource(pattern);
    const opaqueType = OPAQUE_TYPES[referent.kind()];
    if (opaqueType !== undefined) {
      if (this.style.useperl) fail(`Can't handle '${referent.kind()}' type`);
      warnText(`cannot handle ref type ${opaqueType}`);
      return "";
    }
    const cell = referent instanceof ScalarRef ? referent.cell : scalarOf(referent);
    const inner = this.write(cell, `\${${name}}`, level + 1, margin);
    return referent.stash === undefined || referent.kind() === "GLOB"
      ? `\\${inner}`
      : `do{\\(my $o = ${inner})}`;
  }

  private code(code: Referent, level: number, margin: string): string {
    if (!this.style.deparse) {
      if (this.style.purity) warnText("Encountered CODE ref, using dummy placeholder");
      return 'sub { "DUMMY" }';
    }
    const body = str(deparse(code));
    return `sub ${body.replaceAll("\n", this.lineStart(margin, level))}`;
  }

  private enclose(brackets: string, items: string[], level: number, margin: string): string {
    if (items.length === 0) return brackets;
    const start = this.lineStart(margin, level + 1);
    const comma = this.style.trailingcomma && this.style.indent >= 1 ? "," : "";
    const [open, close] = brackets;
    return open + start + items.join(`,${start}`) + comma + this.lineStart(margin, level) + close;
  }

  private array(array: PerlArray, name: string, level: number, margin: string): string {
    const prefix = elementPrefix(name, "@");
    const items: string[] = [];
    for (let index = 0, { length } = array; index < length; index++) {
      const label = this.style.indent >= 3 ? `#${index}${this.lineStart(margin, level + 1)}` : "";
      items.push(
        label + this.write(slotAt(array, index), `${prefix}[${index}]`, level + 1, margin),
      );
    }
    return this.enclose(name[0] === "@" ? "()" : "[]", items, level, margin);
  }

  private keysOf(hash: PerlHash): Value[] {
    const { sortkeys } = this.style;
    if (!(sortkeys instanceof Code)) return sortkeys ? sortedKeys(hash) : hash.keys();
    const keys = callCode(sortkeys, [hash], SCALAR);
    if (keys instanceof PerlArray) return keys.values();
    warnText("Sortkeys subroutine did not return ARRAYREF");
    return [];
  }

  private hash(hash: PerlHash, name: string, level: number, margin: string): string {
    const { useqq, quotekeys, pair } = this.style;
    const prefix = elementPrefix(name, "%");
    const items: string[] = [];
    // A callback here would cost two more frames a level, and Maxrecurse's 1,000 levels would not fit.
    const keys = this.keysOf(hash);
    for (let index = 0; index < keys.length; index++) {
      const shown = quotedKey(stringify(keys[index]), useqq, quotekeys);
      const inner = this.aligned(margin, shown.length + 4);
      items.push(
        shown + pair + this.write(hash.slot(keys[index]), `${prefix}{${shown}}`, level + 1, inner),
      );
    }
    return this.enclose(name[0] === "%" ? "()" : "{}", items, level, margin);
  }
}

/** A reference to the variable `@name`, `%name` or, for a sub, `*name`. */
function referenceName(name: string, referent: Referent): string {
  if (name[0] !== "*") return `\\${name}`;
  return referent instanceof Code ? `\\&${name.slice(1)}` : name;
}
