// The buffers and options that Compress::Raw::Zlib's functions take.
import {
  fail,
  type Frame,
  integer,
  PerlHash,
  Referent,
  type Scalar,
  ScalarRef,
  str,
  type Value,
} from "../../../../core/index.ts";

/** A buffer is given as a scalar or a reference to one. */
export function bufferAt(args: Frame, index: number, method: string): Scalar {
  const given = args.get(index);
  if (!(given instanceof Referent)) return args.cell(index);
  if (!(given instanceof ScalarRef)) fail(`${method}: buffer parameter is not a SCALAR reference`);
  return given.cell.get() instanceof Referent
    ? fail(`${method}: buffer parameter is a reference to a reference`)
    : given.cell;
}

/** Options come as pairs or in a hash, in any case, with or without a dash. */
export function readOptions<Options extends Record<string, Value>>(
  caller: string,
  given: readonly Value[],
  defaults: Options,
): Record<keyof Options, Value> {
  const [first] = given;
  const pairs = given.length === 1 && first instanceof PerlHash ? first.pairs() : given;
  if (pairs.length % 2 === 1)
    fail(`${caller}: Expected even number of parameters, got ${pairs.length}`);
  const options: Record<string, Value> = { ...defaults };
  for (let at = 0; at < pairs.length; at += 2) {
    const key = str(pairs[at]).replace(/^-/, "");
    const name =
      Object.keys(defaults).find((known) => known.toLowerCase() === key.toLowerCase()) ??
      fail(`${caller}: unknown key value(s) ${key}`);
    const value = pairs[at + 1];
    if (typeof defaults[name] === "number" && value !== undefined && !/^-?\d+$/.test(str(value)))
      fail(`${caller}: Parameter '${key}' must be a signed int, got '${str(value)}'`);
    options[name] = value ?? (typeof defaults[name] === "number" ? 0 : undefined);
  }
  if (options.Bufsize !== undefined && integer(options.Bufsize) < 1)
    fail(`${caller}: Bufsize must be >= 1, you specified ${str(options.Bufsize)}`);
  return options as Record<keyof Options, Value>;
}

export function areValid(level: number, strategy: number): boolean {
  return level >= -1 && level <= 9 && strategy >= 0 && strategy <= 4;
}
