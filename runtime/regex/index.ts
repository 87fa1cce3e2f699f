/**
 * The regex operators that compiled code calls. docs/regex.md explains how patterns run.
 *
 * Patterns. `flags` are Perl's modifier letters, with `u` added under `unicode_strings` and `S`
 * under `use re 'strict'`; letters that belong to the operator (`g`, `c`, `r`) are ignored.
 *   pattern(source, flags)                     a fixed pattern: hoist it; it compiles on first use
 *   dynamicPattern(flags).of(parts, evaluate)  an interpolated one: hoist the site, which caches
 *   codeBlock(source, code)                    a part for `(?{...})` or `(??{...})`
 *   separated(values, separator)               the parts for an interpolated array
 *   checkPattern(source, flags)                the error and warnings to report at compile time
 *   qr(pattern)
 *
 * Operators. A target is a value or its cell; only a cell has a `pos` for `\G` and `/g`.
 *   matches(target, pattern)                   `m//` in scalar context
 *   matchList(target, pattern)                 `m//` in list context
 *   matchNext(cell, pattern, keepsPos)         `m//g` in scalar context
 *   matchAll(target, pattern, keepsPos)        `m//g` in list context
 *   substitute(cell, pattern, replacement, global)     a replacement is a value or `() => value`
 *   substituteAll(cell, pattern, replacement)          `s///g` in void context
 *   substituted(target, pattern, replacement, global)  `s///r`
 *   split(separator, value, limit)             a pattern, `" "`, or `dynamicPattern().separator(value)`
 *   position(cell), setPosition(cell, value), positionCell(cell)
 *   capture(n), namedCapture(name)             `$1`, with 0 for `$&`; `$+{name}`
 *
 * The other match variables get their magic, through their globs, from `installMatchVariables()`,
 * which making a pattern also calls.
 */
export { codeBlock } from "./code-blocks.ts";
export { dynamicPattern, separated } from "./dynamic.ts";
export {
  failGlobally,
  matchAll,
  matches,
  matchList,
  matchNext,
  position,
  positionCell,
  setPosition,
} from "./operators.ts";
export { checkPattern, type Pattern, pattern, type PatternReport } from "./pattern.ts";

export { patternOf, qr, Regex } from "./qr.ts";
export { split } from "./split.ts";
export { substitute, substituteAll, substituted } from "./substitute.ts";
export { capture, installMatchVariables, namedCapture } from "./variables.ts";
