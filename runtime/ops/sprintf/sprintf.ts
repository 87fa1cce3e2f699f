// `sprintf`: hands each directive its arguments.
import {
  advanceCharacters,
  cellOf,
  charsOf,
  codePointAt,
  countCharacters,
  encodeUtf8,
  fail,
  formatNumber,
  HINT_BYTES,
  hasHint,
  inheritsFrom,
  num,
  numeric,
  PerlHash,
  type PerlString,
  type Slot,
  str,
  Text,
  type Value,
  valueOf,
  warnByDefault,
  warnIf,
} from "../../core/index.ts";
import { characterFor } from "../characters.ts";
import { operandString } from "../concat.ts";
import { toSigned, toUnsigned } from "../integers.ts";
import { TemplateCache } from "../template-cache.ts";
import { formatFloat, formatInteger, pad } from "./layout.ts";
import { sprintfPlain } from "./plain.ts";
import {
  COUNT_LIMIT,
  type Directive,
  type Layout,
  NEXT_ARGUMENT,
  NO_ARGUMENT,
  parseTemplate,
} from "./template.ts";

const templates = /* @__PURE__ */ new TemplateCache(parseTemplate);

/** One use of a format. */
class Formatter {
  /** The format, then its arguments. */
  private readonly slots: readonly Slot[];
  private readonly op: string;
  /** The next argument to take in turn. */
  next = 1;
  /** The argument last taken. */
  private operand = 0;
  isFlagged = false;

  constructor(slots: readonly Slot[], op: string) {
    this.slots = slots;
    this.op = op;
  }

  private take(from: number): Value {
    const index = (this.operand = from === NEXT_ARGUMENT ? this.next++ : from);
    if (index < this.slots.length) return valueOf(this.slots[index]);
    warnIf("missing", `Missing argument in ${this.op}`);
    return false;
  }

  /** The characters of a string that will be part of the result. */
  include(value: Value): string {
    if (typeof value === "string") return value;
    const string = operandString(value, this.op, this.operand);
    if (typeof string === "string") return string;
    this.isFlagged = true;
    return string.chars;
  }

  private failOverflow(): never {
    return fail(`Integer overflow in format string for ${this.op}`);
  }

  private takeCount(from: number): number {
    const number = numeric(this.take(from), this.op, this.operand);
    if (typeof number === "number" && (number | 0) === number) return number | 0;
    if (typeof number === "bigint" && number >= COUNT_LIMIT) this.failOverflow();
    const count = Number(toSigned(number));
    return Math.abs(count) >= COUNT_LIMIT ? this.failOverflow() : count;
  }

  /** The layout with its stars filled in. */
  private layoutOf(directive: Directive): Layout {
    const { widthFrom, precisionFrom } = directive;
    if (widthFrom === NO_ARGUMENT && precisionFrom === NO_ARGUMENT) return directive;
    const { conversion, plus, leftAligned, zeroFilled, alternate, width, precision, bits } =
      directive;
    const layout = { conversion, plus, leftAligned, zeroFilled, alternate, width, precision, bits };
    if (widthFrom !== NO_ARGUMENT) {
      const count = this.takeCount(widthFrom);
      layout.width = Math.abs(count);
      if (count < 0) layout.leftAligned = true;
    }
    if (precisionFrom !== NO_ARGUMENT)
      layout.precision = Math.max(this.takeCount(precisionFrom), -1);
    return layout;
  }

  /** The text for a directive. `done` is the result so far. */
  format(directive: Directive, done: string): string {
    const { kind, valueFrom } = directive;
    if (kind === "string") {
      const layout = this.layoutOf(directive);
      return this.formatString(layout, this.include(this.take(valueFrom)));
    }
    if (kind === "integer") {
      const layout = this.layoutOf(directive);
      return formatInteger(layout, numeric(this.take(valueFrom), this.op, this.operand));
    }
    if (kind === "float") {
      const layout = this.layoutOf(directive);
      const value = this.take(valueFrom);
      return formatFloat(layout, num(value, this.op, this.operand));
    }
    return this.formatRare(directive, done);
  }

  private formatRare(directive: Directive, done: string): string {
    switch (directive.kind) {
      case "percent":
        return this.formatString(this.layoutOf(directive), "%");
      case "character":
        return this.formatCharacter(this.layoutOf(directive), this.takeCharacter(directive));
      case "vector":
        return this.formatVector(directive);
      case "pointer": {
        const layout = { ...this.layoutOf(directive), conversion: "x" };
        this.take(directive.valueFrom);
        return formatInteger(layout, cellOf(this.slots[this.operand]).reference().address());
      }
      case "count": {
        const index = directive.valueFrom === NEXT_ARGUMENT ? this.next++ : directive.valueFrom;
        if (index >= this.slots.length) fail(`Missing argument for %n in ${this.op}`);
        cellOf(this.slots[index]).set(countCharacters(done));
        return "";
      }
      case "overflow":
        return this.failOverflow();
      default:
        return this.formatInvalid(directive);
    }
  }

  private formatString(layout: Layout, chars: string): string {
    const { precision, width } = layout;
    if (precision >= 0)
      chars = chars.slice(0, this.isFlagged ? advanceCharacters(chars, 0, precision) : precision);
    if (width === 0) return chars;
    return pad(layout, "", chars, this.isFlagged ? countCharacters(chars) : chars.length);
  }

  /** In a flagged result, perl counts the character's bytes against the width. */
  private formatCharacter(layout: Layout, character: string): string {
    if (!this.isFlagged || layout.precision === 0) return this.formatString(layout, character);
    return pad(layout, "", character, encodeUtf8(character).length);
  }

  private takeCharacter(directive: Directive): string {
    const code = numeric(this.take(directive.valueFrom), this.op, this.operand);
    if (typeof code === "number" && code >= 0 && code < 256) return String.fromCharCode(code);
    if (typeof code === "number" && !Number.isFinite(code))
      fail(`Cannot printf ${formatNumber(code)} with 'c'`);
    const exact = toUnsigned(code);
    if (exact < 256 || hasHint(HINT_BYTES)) return String.fromCharCode(Number(exact & 0xffn));
    this.isFlagged = true;
    return characterFor(exact);
  }

  private formatVector(directive: Directive): string {
    const { joinerFrom } = directive;
    const joiner = joinerFrom === NO_ARGUMENT ? "." : this.include(this.take(joinerFrom));
    const first = { ...this.layoutOf(directive), bits: 64 };
    const later = { ...first, plus: "" };
    return this.vectorParts(this.take(directive.valueFrom))
      .map((part, index) => formatInteger(index === 0 ? first : later, part))
      .join(joiner);
  }

  private vectorParts(value: Value): (number | bigint)[] {
    if (value instanceof PerlHash && value.stash && inheritsFrom(value.stash, "version")) {
      if (!value.exists("alpha")) return str(value).replace(/^v/, "").split(".").map(Number);
      warnByDefault("printf", "vector argument not supported with alpha versions");
      return [];
    }
    const chars = charsOf(operandString(value, this.op, this.operand));
    return Array.from(chars, (character) => codePointAt(character, 0));
  }

  private formatInvalid({ source, conversion }: Directive): string {
    const rest = this.isFlagged ? encodeUtf8(source).replace(/(?<=[\xc0-\xff]).*/s, "") : source;
    const shown = rest.replace(
      /[^ -~]/g,
      (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
    );
    const what = conversion === "" && source === "%" ? "end of string" : `"${shown}"`;
    warnIf("printf", `Invalid conversion in ${this.op}: ${what}`);
    return source.length > 1 && source.endsWith("%") ? source.slice(0, -1) : source;
  }
}

/** The first slot is the format. Only `%n` and `%p` need cells. `op` is the name for messages. */
export function sprintf(slots: readonly Slot[], op: string = "sprintf"): PerlString {
  const format = slots[0];
  const template = typeof format === "string" ? templates.get(format) : undefined;
  return (template?.isPlain ? sprintfPlain(template, slots) : undefined) ?? sprintfAny(slots, op);
}

function sprintfAny(slots: readonly Slot[], op: string): PerlString {
  if (slots.length === 0) return "";
  const formatter = new Formatter(slots, op);
  const { directives, tail, usesArgumentsInTurn } = templates.get(
    formatter.include(valueOf(slots[0])),
  );
  let result = "";
  for (let index = 0; index < directives.length; index++) {
    const directive = directives[index];
    result += directive.before;
    result += formatter.format(directive, result);
  }
  result += tail;
  if (formatter.next < slots.length && usesArgumentsInTurn)
    warnIf("redundant", `Redundant argument in ${op}`);
  return formatter.isFlagged ? new Text(result) : result;
}
