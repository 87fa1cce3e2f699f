// Parses the format of `sprintf` into directives.
import { OUTPUT_LIMIT, wordsOf } from "../output.ts";
import { TemplateCache } from "../template-cache.ts";

/** Where a width, a precision, a joiner or a value comes from: this, or an argument's number. */
export const NEXT_ARGUMENT = 0;
export const NO_ARGUMENT = -1;

/** How one value is laid out. */
export interface Layout {
  conversion: string;
  /** What goes before a number that is not negative: "", "+" or " ". */
  plus: string;
  leftAligned: boolean;
  zeroFilled: boolean;
  alternate: boolean;
  width: number;
  /** -1 where there is none. */
  precision: number;
  /** How many bits of an integer are kept. */
  bits: number;
}

export type DirectiveKind =
  | "string"
  | "integer"
  | "float"
  | "vector"
  | "character"
  | "percent"
  | "pointer"
  | "count"
  | "invalid"
  | "overflow";

/** The ways in which plain.ts does a directive. The first two take strings, and the rest numbers. */
export const Shortcut = {
  string: 0,
  percent: 1,
  decimal: 2,
  hexadecimal: 3,
  fixed: 4,
  none: 5,
} as const;

export interface Directive extends Layout {
  kind: DirectiveKind;
  /** The literal text before it. */
  before: string;
  /** The same as little-endian words. */
  beforeWords: number[];
  source: string;
  shortcut: (typeof Shortcut)[keyof typeof Shortcut];
  /** The code of the character that pads on the left; 0 if there is no width or it is left-aligned. */
  filler: number;
  valueFrom: number;
  widthFrom: number;
  precisionFrom: number;
  joinerFrom: number;
}

export interface Template {
  directives: Directive[];
  /** The literal text after the last directive. */
  tail: string;
  /** Whether arguments that are left over deserve a warning. */
  usesArgumentsInTurn: boolean;
  /** Whether plain.ts can do all its directives. */
  isPlain: boolean;
}

/** A width, precision or argument number must be less than this. */
export const COUNT_LIMIT = 2 ** 62;

const DIRECTIVE =
  /%(?:(?<index>[1-9]\d*)\$|(?<plainWidth>[1-9]\d*))?(?<rest>(?<flags>[-+ 0#]*)(?<vector>(?<joiner>\*(?:[1-9]\d*\$)?)?v(?<fill>0*))?(?<width>\*(?:[1-9]\d*\$?)?|\d*))/y;
const ENDING = /(?:\.(\*(?:[1-9]\d*\$?)?|\d*))?(hh|ll|[hlqLVztj])?(.?)/suy;

function sourceOf(star: string | undefined): number {
  if (star?.[0] !== "*") return NO_ARGUMENT;
  return star === "*" ? NEXT_ARGUMENT : parseInt(star.slice(1));
}

function kindOf(conversion: string, size: string, isVector: boolean): DirectiveKind {
  if (/[diDuUoOxXbB]/.test(conversion)) return isVector ? "vector" : "integer";
  if (isVector) return "invalid";
  if (/[eEfFgGaA]/.test(conversion)) return /^[hztj]/.test(size) ? "invalid" : "float";
  const others: Record<string, DirectiveKind | undefined> = {
    s: "string",
    c: "character",
    p: "pointer",
    n: "count",
    "%": "percent",
  };
  return others[conversion] ?? "invalid";
}

function shortcutFor(source: string): Directive["shortcut"] {
  if (source.endsWith("s")) return Shortcut.string;
  if (source === "%%") return Shortcut.percent;
  if (/^%-?\d*l?[di]$/.test(source)) return Shortcut.decimal;
  if (/^%-?\d*l?[xX]$/.test(source)) return Shortcut.hexadecimal;
  return /^%-?\d*(?:\.\d)?f$/.test(source) ? Shortcut.fixed : Shortcut.none;
}

function fillerFor(flags: string): number {
  if (flags.includes("-")) return 0;
  return (flags.includes("0") ? "0" : " ").charCodeAt(0);
}

function plusFor(flags: string): string {
  if (flags.includes("+")) return "+";
  return flags.includes(" ") ? " " : "";
}

function bitsOf(size: string): number {
  if (size === "hh") return 8;
  return size === "h" ? 16 : 64;
}

function parseDirective(format: string, start: number, before: string): Directive {
  DIRECTIVE.lastIndex = start;
  const head = DIRECTIVE.exec(format)!.groups!;
  // Digits straight after the % are the width, and no flags can follow that.
  const isBare = head.plainWidth !== undefined;
  const { flags = "", vector, joiner, fill } = isBare ? ({} as typeof head) : head;
  const width = head.plainWidth ?? head.width;
  const widthEnd = DIRECTIVE.lastIndex - (isBare ? head.rest.length : 0);
  ENDING.lastIndex = widthEnd;
  const [, precision, size = "", conversion] = ENDING.exec(format)!;
  let end = ENDING.lastIndex;
  let kind = kindOf(conversion, size, vector !== undefined);
  // A star's number needs its dollar sign; the directive ends with whatever stands there instead.
  const unfinished = /\*[1-9]\d*(?![\d$]).?/su.exec(format.slice(start, end));
  if (unfinished !== null) {
    kind = "invalid";
    end = start + unfinished.index + unfinished[0].length;
  }
  const source = format.slice(start, end);
  if (source.match(/\d{19,}/g)?.some((digits) => Number(digits) >= COUNT_LIMIT)) kind = "overflow";
  return {
    kind,
    before,
    beforeWords: wordsOf(before),
    source,
    shortcut: shortcutFor(source),
    filler: Number(width) ? fillerFor(flags) : 0,
    conversion,
    plus: plusFor(flags),
    leftAligned: flags.includes("-"),
    zeroFilled: flags.includes("0") || Boolean(fill),
    alternate: flags.includes("#"),
    width: Number(width) || 0,
    precision: precision === undefined ? -1 : Number(precision) || 0,
    bits: /[DUO]/.test(conversion) ? 64 : bitsOf(size),
    valueFrom: Number(head.index ?? NEXT_ARGUMENT),
    widthFrom: sourceOf(width),
    precisionFrom: sourceOf(precision),
    joinerFrom: sourceOf(joiner),
  };
}

const EVERYDAY = /%[-+ 0#]*\d*(?:\.\d+)?[sdfgex%]/y;
const everydayDirectives = /* @__PURE__ */ new TemplateCache((source) =>
  parseDirective(source, 0, ""),
);

/** Formats with values interpolated into them are all different, but their directives are not. */
function directiveAt(format: string, start: number, before: string): Directive {
  EVERYDAY.lastIndex = start;
  if (!EVERYDAY.test(format)) return parseDirective(format, start, before);
  return {
    ...everydayDirectives.get(format.slice(start, EVERYDAY.lastIndex)),
    before,
    beforeWords: wordsOf(before),
  };
}

export function parseTemplate(format: string): Template {
  const directives: Directive[] = [];
  let at = 0;
  for (let start = format.indexOf("%"); start >= 0; start = format.indexOf("%", at)) {
    const directive = directiveAt(format, start, format.slice(at, start));
    directives.push(directive);
    // An invalid directive is printed as it stands, and a % inside it starts another.
    const next = directive.kind === "invalid" ? directive.source.indexOf("%", 1) : -1;
    at = start + (next < 0 ? directive.source.length : next);
  }
  return {
    directives,
    tail: format.slice(at),
    usesArgumentsInTurn: directives.every(
      ({ kind, source }) => kind !== "invalid" && !source.includes("$"),
    ),
    isPlain: format.length < OUTPUT_LIMIT / 2 && directives.every(isPlain),
  };
}

function isPlain({ kind, shortcut, source, width, precision }: Directive): boolean {
  if (shortcut === Shortcut.percent) return true;
  const takesValue = kind === "string" || kind === "integer" || kind === "float";
  const isShort = width < OUTPUT_LIMIT / 2 && precision < OUTPUT_LIMIT / 2;
  return takesValue && isShort && !source.includes("$") && !source.includes("*");
}
