// Calculators and searches evaluate thousands of sums that differ only in their numbers. With the
// numbers taken out as arguments, each shape is compiled once.

/** Too short to overflow, and with no leading zero, so that it means just what it does in JavaScript. */
const NUMBER = /(?:0|[1-9]\d{0,13})(?:\.\d{1,14})?/g;
/** Only what is sure to compile, since an error would quote the source. `--` is another operator. */
const WELL_FORMED =
  /^ *(?:- *)?(?:\( *(?:- *)?)*N *(?:\) *)*(?:(?:[-+/%]|\*\*?) *(?:\( *(?:- *)?)*N *(?:\) *)*)*$/;
const LONGEST = 200;

export interface Formula {
  /** Perl that reads the numbers from `@_`. */
  source: string;
  numbers: number[];
}

function isBalanced(source: string): boolean {
  let depth = 0;
  for (let at = 0; at < source.length && depth >= 0; at++) {
    if (source[at] === "(") depth++;
    else if (source[at] === ")") depth--;
  }
  return depth === 0;
}

/** Undefined unless the source is nothing but arithmetic on plain numbers. */
export function asFormula(source: string): Formula | undefined {
  if (source.length > LONGEST || /[^-+*/%(). \d]/.test(source)) return undefined;
  const shape = source.replace(NUMBER, "N");
  if (!WELL_FORMED.test(shape) || !isBalanced(shape)) return undefined;
  // The literal `-0.0` is a negative zero, which negating a zero does not give.
  if (/\b0\.0+\b/.test(source)) return undefined;
  let count = 0;
  return {
    source: shape.replace(/N/g, () => `$_[${count++}]`),
    numbers: source.match(NUMBER)!.map(Number),
  };
}
