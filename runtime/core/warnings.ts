// Issuing warnings. Each category has two bits in ${^WARNING_BITS}: enabled, then fatal.
import { str, truthy } from "./convert.ts";
import { Referent } from "./counted.ts";
import { callHook, evalError, fail, messageFrom, withPlace } from "./errors.ts";
import { pragmasAt } from "./position.ts";
import { state } from "./state.ts";
import { mainGlob } from "./symbols.ts";
import { charsOf, fromChars } from "./text.ts";
import type { Value } from "./values.ts";
import { WARNING_CATEGORIES, type WarningCategory } from "./warning-categories.ts";

export const warningSettings: {
  /** Writes to STDERR. The I/O layer sets it. */
  write: (message: Value) => void;
  /** True under `-W` and false under `-X`, which override the pragma. */
  forced: boolean | undefined;
} = { write: () => {}, forced: undefined };

/** `use warnings`: every category enabled, and none fatal. */
export const ALL_WARNINGS = "UUUUUUUUUUUUUUUUUUUU";

function hasBit(bits: string, bit: number): boolean {
  return ((bits.charCodeAt(bit >> 3) >> (bit & 7)) & 1) === 1;
}

/** Whether `bits` enable a category. Without the pragma, `$^W` and the warning's default decide. */
export function enablesWarning(
  bits: string | undefined,
  category: WarningCategory,
  byDefault: boolean,
): boolean {
  if (warningSettings.forced !== undefined) return warningSettings.forced;
  if (bits === undefined) return byDefault || truthy(mainGlob("\x17").scalar.get());
  return hasBit(bits, WARNING_CATEGORIES.indexOf(category) * 2);
}

export function isWarningEnabled(
  category: WarningCategory,
  byDefault: boolean = false,
  position: number = state.position,
): boolean {
  return enablesWarning(pragmasAt(position).warnings, category, byDefault);
}

export function isWarningFatal(bits: string | undefined, category: WarningCategory): boolean {
  return bits !== undefined && hasBit(bits, WARNING_CATEGORIES.indexOf(category) * 2 + 1);
}

/** Warns with a finished message or an object. */
export function emitWarning(message: Value): void {
  if (!callHook("__WARN__", message)) warningSettings.write(message);
}

/** Warns with a message of the runtime's own, to which the place is added. */
export function warnText(message: string): void {
  emitWarning(withPlace(fromChars(message)));
}

function issue(category: WarningCategory, message: string): void {
  if (isWarningFatal(pragmasAt().warnings, category)) fail(message);
  warnText(message);
}

/** Warns if the running statement has the category enabled. */
export function warnIf(category: WarningCategory, message: string): void {
  if (isWarningEnabled(category)) issue(category, message);
}

/** Warns unless the running statement has the category disabled. */
export function warnByDefault(category: WarningCategory, message: string): void {
  if (isWarningEnabled(category, true)) issue(category, message);
}

export function warn(values: readonly Value[]): number {
  const message = messageFrom(values, "warn");
  if (message instanceof Referent) {
    if (!callHook("__WARN__", message)) warnText(str(message));
  } else if (charsOf(message) !== "") {
    emitWarning(withPlace(message));
  } else {
    const pending = evalError().get();
    if (pending instanceof Referent) emitWarning(pending);
    else
      warnText(str(pending) === "" ? "Warning: something's wrong" : `${str(pending)}\t...caught`);
  }
  return 1;
}
