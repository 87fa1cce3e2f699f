/** Patterns that are put together at run time, from variables, `qr//` objects and code blocks. */
import {
  callCode,
  charsOf,
  Code,
  convertOverloaded,
  evalError,
  fail,
  findOverload,
  isOverloaded,
  type PerlString,
  raise,
  Referent,
  SCALAR,
  Text,
  type Value,
  warnByDefault,
  warnIf,
  type WarningCategory,
} from "../core/index.ts";
import { operandString } from "../ops/concat.ts";
import { NOT_OVERLOADED, overloadedBinary, overloadsOperator } from "../ops/overloading.ts";
import { CodeBlock } from "./code-blocks.ts";
import { Pattern } from "./pattern.ts";
import { patternOf, Regex } from "./qr.ts";
import { installMatchVariables } from "./variables.ts";

export type PatternPart = Value | CodeBlock;

/** A string `eval` in the scope of the pattern, given where `use re 'eval'` is in force. */
export type Evaluate = (source: PerlString) => Value;

const OP = "regexp compilation";
const MOST_CACHED = 5000;

/** By flags, then by source: one site often cycles through many patterns. */
const caches = /* @__PURE__ */ new Map<string, Map<string, Pattern>>();

function cacheFor(key: string): Map<string, Pattern> {
  let cache = caches.get(key);
  if (cache === undefined) caches.set(key, (cache = new Map()));
  return cache;
}

/** A full cache is emptied only now and then: keeping patterns that never come again is dear to collect. */
const MISSES_TO_EMPTY = MOST_CACHED * 20;
let misses = 0;

function remember(cache: Map<string, Pattern>, source: string, pattern: Pattern): void {
  if (cache.size >= MOST_CACHED && ++misses % MISSES_TO_EMPTY === 0) cache.clear();
  if (cache.size < MOST_CACHED) cache.set(source, pattern);
}

/** What an object stands for in a pattern: the `qr` overload's result, or its string. */
function resolveObject(value: Value): Value {
  while (isOverloaded(value)) {
    const convert = findOverload(value.stash, "qr");
    if (convert !== undefined) {
      const result = callCode(convert, [value, undefined, false], SCALAR);
      return patternOf(result) === undefined
        ? fail("Overloaded qr did not return a REGEXP")
        : result;
    }
    const converted = convertOverloaded(value, '""');
    if (converted === value) break;
    value = converted;
  }
  return value;
}

function concatenatesItself(part: PatternPart): boolean {
  return part instanceof Referent && !overloadsOperator(part, "qr") && overloadsOperator(part, ".");
}

/** Joins the parts with `.`, as a class that overloads it expects. */
function concatenate(parts: readonly PatternPart[]): Value {
  return parts.reduce((left: Value, part) => {
    const right = part instanceof CodeBlock ? part.source : part;
    const result = overloadedBinary(".", left, right, true);
    return result === NOT_OVERLOADED ? new Assembly([left, right]).source : result;
  }, "");
}

/** The text of a pattern, and the code blocks that came with its parts. */
class Assembly {
  chars = "";
  isText = false;
  blocks: Map<number, CodeBlock> | undefined = undefined;

  constructor(parts: readonly PatternPart[]) {
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (typeof part === "string") this.chars += part;
      else if (part instanceof CodeBlock) this.addBlock(part);
      else this.addValue(resolveObject(part), index);
    }
  }

  get source(): PerlString {
    return this.isText ? new Text(this.chars) : this.chars;
  }

  private add(string: PerlString): void {
    this.chars += charsOf(string);
    this.isText ||= typeof string !== "string";
  }

  private addBlock(block: CodeBlock): void {
    (this.blocks ??= new Map()).set(this.chars.length, block);
    this.add(block.source);
  }

  private addValue(value: Value, operand: number): void {
    const inner = patternOf(value);
    if (inner === undefined) return this.add(operandString(value, OP, operand));
    const wrapped = inner.toPerlString();
    inner.blocks?.forEach((block, index) => {
      const start = this.chars.length + charsOf(wrapped).indexOf(":") + 1;
      (this.blocks ??= new Map()).set(start + inner.tree.codeBlocks[index].start, block);
    });
    this.add(wrapped);
  }
}

function issueWarnings(pattern: Pattern): void {
  for (const { category, message, byDefault } of pattern.tree.warnings) {
    (byDefault ? warnByDefault : warnIf)(category as WarningCategory, message);
  }
}

/** Perl compiles the whole pattern, so that is the text that a syntax error quotes. */
function failToCompile(whole: PerlString, evaluate: Evaluate): never {
  const error = evalError().get();
  const quoted = `qr'${charsOf(whole).replaceAll("'", "\\'")}'`;
  const compiled = evaluate(whole instanceof Text ? new Text(quoted) : quoted);
  return raise(compiled === undefined ? evalError().get() : error);
}

function compileBlock(source: PerlString, whole: PerlString, evaluate: Evaluate): CodeBlock {
  const chars = charsOf(source);
  const sub = `sub ${chars.slice(chars.indexOf("{"), -1)}`;
  const saved = evalError().get();
  const code = evaluate(source instanceof Text ? new Text(sub) : sub);
  if (!(code instanceof Code)) failToCompile(whole, evaluate);
  evalError().set(saved);
  return new CodeBlock(source, code, evaluate);
}

/** Code with a `/o` has a memory, and so must not be replaced by another translation of itself. */
export const sitesWithOnce = { count: 0 };

/** One place in the program where a pattern is interpolated. */
export class DynamicPattern {
  private readonly flags: string;
  private readonly once: boolean;
  private readonly takesLone: boolean;
  private readonly cache: Map<string, Pattern>;
  private last: Pattern | undefined = undefined;
  /** The parts that made `last`, if they can be trusted to make it again. */
  private lastParts: readonly unknown[] | undefined = undefined;

  constructor(flags: string) {
    this.flags = flags.replace(/[gcore]/g, "");
    this.once = flags.includes("o");
    this.takesLone = !this.once && !flags.includes("p");
    this.cache = cacheFor(this.flags);
    if (this.once) sitesWithOnce.count++;
  }

  of(parts: readonly PatternPart[], evaluate?: Evaluate): Pattern {
    // A lone qr// is used as it is, with its own modifiers.
    const only = parts[0];
    if (
      parts.length === 1 &&
      only instanceof Regex &&
      this.takesLone &&
      !isOverloaded(only as Value)
    ) {
      if (only.pattern !== undefined) return only.pattern;
    }
    if (this.last !== undefined && (this.once || this.isUnchanged(parts))) return this.last;
    return (this.last = this.build(parts, evaluate));
  }

  /** The first operand of `split`, when that is an expression: a single space is not a pattern. */
  separator(value: Value): Pattern | " " {
    return value === " " || (value instanceof Text && value.chars === " ") ? " " : this.of([value]);
  }

  private isUnchanged(parts: readonly PatternPart[]): boolean {
    const { lastParts } = this;
    if (lastParts === undefined || lastParts.length !== parts.length) return false;
    for (let index = 0; index < parts.length; index++) {
      if (stableForm(parts[index]) !== lastParts[index]) return false;
    }
    return true;
  }

  private build(parts: readonly PatternPart[], evaluate: Evaluate | undefined): Pattern {
    this.lastParts = undefined;
    const forms = parts.map(stableForm);
    if (parts.length > 1 && parts.some(concatenatesItself)) parts = [concatenate(parts)];
    if (parts.length === 1 && parts[0] instanceof Referent) parts = [resolveObject(parts[0])];
    const lone =
      parts.length === 1 && parts[0] instanceof Regex && !this.flags.includes("p")
        ? parts[0].pattern
        : undefined;
    const pattern = lone ?? this.compile(new Assembly(parts), evaluate);
    if (!forms.includes(UNSTABLE) && (lone !== undefined || pattern.blocks === undefined))
      this.lastParts = forms;
    return pattern;
  }

  private compile(assembly: Assembly, evaluate: Evaluate | undefined): Pattern {
    const { chars, blocks } = assembly;
    assembly.isText &&= chars !== "";
    const cache = assembly.isText ? cacheFor(`${this.flags} text`) : this.cache;
    let pattern = cache.get(chars);
    if (pattern === undefined) {
      pattern = new Pattern(assembly.source, this.flags);
      if (blocks !== undefined) {
        pattern.blockEnds = new Map(
          Array.from(blocks, ([start, { source }]) => [start, start + charsOf(source).length]),
        );
      }
      if (!pattern.tree.hasUserProperty) remember(cache, chars, pattern);
    }
    const { tree } = pattern;
    if (tree.warnings.length > 0 && tree !== this.last?.tree) issueWarnings(pattern);
    return tree.codeBlocks.length === 0 ? pattern : withBlocks(pattern, assembly, evaluate);
  }
}

const UNSTABLE = null;

/** What stays the same for as long as a part spells the same thing. */
function stableForm(part: PatternPart): unknown {
  if (typeof part !== "object") return part ?? UNSTABLE;
  if (part instanceof Text) return part;
  return part instanceof Regex && !isOverloaded(part as Value)
    ? (part.pattern ?? UNSTABLE)
    : UNSTABLE;
}

function withBlocks(
  shared: Pattern,
  { chars, isText, blocks, source: whole }: Assembly,
  evaluate: Evaluate | undefined,
): Pattern {
  const pattern = shared.copy();
  pattern.blocks = shared.tree.codeBlocks.map(({ start, end }) => {
    const known = blocks?.get(start);
    if (known !== undefined) return evaluate === undefined ? known : known.withEvaluate(evaluate);
    if (evaluate === undefined)
      fail(`Eval-group not allowed at runtime, use re 'eval' in regex m/${chars}/`);
    const source = chars.slice(start, end);
    return compileBlock(isText ? new Text(source) : source, whole, evaluate);
  });
  return pattern;
}

export function dynamicPattern(flags: string = ""): DynamicPattern {
  installMatchVariables();
  return new DynamicPattern(flags);
}

/** An array's elements stay parts of their own, so that each keeps its code blocks and overloading. */
export function separated(values: readonly Value[], separator: Value): Value[] {
  return values.flatMap((value, index) => (index === 0 ? [value] : [separator, value]));
}
