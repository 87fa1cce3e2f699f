// The everyday use of `sprintf`: each directive takes the next value, which is a byte string or a
// number as it expects. Nothing can warn, so this may give up at any point.
import { formatNumber, parseDecimal, type Slot } from "../../core/index.ts";
import { formatFloat, formatInteger, pad } from "./layout.ts";
import type { Directive, Template } from "./template.ts";

function formatPlain(directive: Directive, value: string | number): string | undefined {
  const { kind } = directive;
  if (kind === "string") {
    let chars = typeof value === "string" ? value : formatNumber(value);
    if (directive.precision >= 0) chars = chars.slice(0, directive.precision);
    return directive.width > chars.length ? pad(directive, "", chars, chars.length) : chars;
  }
  const number = typeof value === "number" ? value : parseDecimal(value);
  if (Number.isNaN(number)) return undefined;
  if (kind === "float") return formatFloat(directive, number);
  if (!directive.isBareDecimal || (number | 0) !== number || number < 0)
    return formatInteger(directive, number);
  const digits = "" + (number | 0);
  return directive.width > digits.length ? pad(directive, "", digits, digits.length) : digits;
}

/** The first slot is the format. */
export function sprintfPlain(
  { directives, tail }: Template,
  slots: readonly Slot[],
): string | undefined {
  let result = "";
  let next = 1;
  for (let index = 0; index < directives.length; index++) {
    const directive = directives[index];
    let text: string | undefined = "%";
    if (directive.kind !== "percent") {
      const value = slots[next++];
      text =
        typeof value === "string" || typeof value === "number"
          ? formatPlain(directive, value)
          : undefined;
      if (text === undefined) return undefined;
    }
    if (directive.before !== "") text = directive.before + text;
    result = index === 0 ? text : result + text;
  }
  if (next !== slots.length) return undefined;
  return tail === "" ? result : result + tail;
}
