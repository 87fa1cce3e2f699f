// `eval EXPR` and `evalbytes`.
import {
  charsOf,
  currentArguments,
  evalBlock,
  fail,
  Frame,
  isWide,
  parseNumber,
  type PerlString,
  type Pragmas,
  pragmasAt,
  keepRegions,
  regionCount,
  state,
  type Result,
  type Returned,
  SCALAR,
  stringify,
  Text,
  type Value,
  VOID,
  type Want,
} from "../core/index.ts";
import { compilerHook, type SourceToCompile } from "../core/compiler-hook.ts";
import { asFormula } from "./formula.ts";

type Variables = SourceToCompile["variables"];

/** What modules evaluate in `$VERSION = eval $VERSION`, which should not need the compiler. */
const NUMERAL = /^(?:0|[1-9]\d*)(?:\.\d+(?:_\d+)?)?$/;

let count = 0;

function overloadsConstants({ hintHash }: Pragmas): boolean {
  return Boolean(hintHash?.float || hintHash?.integer);
}

function evaluate<W extends Want>(
  text: PerlString,
  want: W,
  variables: Variables,
  isBytes: boolean,
): Result<W> {
  const pragmas = pragmasAt();
  const source = charsOf(text);
  const file = `(eval ${++count})`;
  const regionsBefore = regionCount();
  const { subGeneration } = state;
  let regionsOnceCompiled = -1;
  const run = (): Returned => {
    if (NUMERAL.test(source) && !overloadsConstants(pragmas))
      return parseNumber(source.replaceAll("_", "")).number;
    const compiler =
      compilerHook.compiler ??
      fail("Can't eval a string: this program was built without the compiler");
    // In void context a constant warns.
    const formula = want === VOID || overloadsConstants(pragmas) ? undefined : asFormula(source);
    const main = compiler.compile({
      source: formula?.source ?? source,
      isText: text instanceof Text,
      isBytes,
      file,
      kind: "eval",
      isScalar: want === SCALAR,
      pragmas,
      variables: formula === undefined ? variables : undefined,
    });
    regionsOnceCompiled = regionCount();
    const args =
      formula === undefined ? currentArguments() : new Frame(undefined, formula.numbers, want, 0);
    return main(args, want);
  };
  const result = evalBlock(run, want, { text });
  // An eval that leaves no sub behind, and loaded nothing, need take no memory once it is over.
  const leftNoCode = state.subGeneration === subGeneration && !source.includes("sub ");
  if (leftNoCode && regionCount() === regionsOnceCompiled) keepRegions(regionsBefore);
  return result;
}

export function evalString<W extends Want>(value: Value, want: W, variables: Variables): Result<W> {
  return evaluate(stringify(value, 'eval "string"'), want, variables, false);
}

export function evalBytes<W extends Want>(value: Value, want: W, variables: Variables): Result<W> {
  const bytes = charsOf(stringify(value, 'eval "string"'));
  if (isWide(bytes)) fail("Wide character in evalbytes");
  return evaluate(bytes, want, variables, true);
}

/** Compiles the code blocks that `use re 'eval'` allows in an interpolated pattern. */
export function patternEvaluator(variables: Variables): (source: PerlString) => Value {
  return (source) => evaluate(source, SCALAR, variables, false);
}
