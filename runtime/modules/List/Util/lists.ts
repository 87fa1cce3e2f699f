// List::Util's functions that make one list of another.
import {
  BIG,
  blessInto,
  callCode,
  Code,
  fail,
  type Frame,
  integer,
  LIST,
  newArray,
  num,
  numeric,
  PerlArray,
  Referent,
  type Returned,
  SCALAR,
  stashNamed,
  str,
  type Value,
  type Want,
  warnIf,
} from "../../../core/index.ts";
import { int, randomFraction } from "../../../ops/math.ts";
import { OP } from "./numbers.ts";

function distinct(
  values: readonly Value[],
  want: Want,
  identify: (value: Value) => unknown,
): Returned {
  const seen = new Set<unknown>();
  const kept = values.filter((value) => {
    const before = seen.size;
    return seen.add(identify(value)).size > before;
  });
  return want === LIST ? kept : kept.length;
}

/** The same for numbers that `==` finds equal, and for all NaNs. */
function numberIdentity(value: Value): unknown {
  const number = numeric(value, OP);
  return typeof number === "number" && Math.abs(number) >= BIG && Number.isFinite(number)
    ? BigInt(number)
    : number;
}

export function uniq(args: Frame, want: Want): Returned {
  return distinct(args.values(), want, (value) => (value === undefined ? value : str(value)));
}

export function uniqstr(args: Frame, want: Want): Returned {
  const values = args.values().map((value) => value ?? str(value, OP));
  return distinct(values, want, (value) => str(value));
}

export function uniqnum(args: Frame, want: Want): Returned {
  return distinct(
    args.values().map((value) => value ?? numeric(value, OP)),
    want,
    numberIdentity,
  );
}

export function uniqint(args: Frame, want: Want): Returned {
  const integers = args
    .values()
    .map((value) => int(value instanceof Referent ? value : numeric(value, OP)));
  return distinct(integers, want, (value) =>
    value instanceof Referent ? str(value) : numberIdentity(value),
  );
}

/** `rand`, or what `$List::Util::RAND` puts in its place. */
function randomSource(): () => number {
  const custom = stashNamed("List::Util").glob("RAND").scalar.get();
  return custom instanceof Code ? () => num(callCode(custom, [], SCALAR)) % 1 : randomFraction;
}

export function shuffle(args: Frame): Value[] {
  const values = args.values();
  const random = randomSource();
  for (let rest = values.length; rest > 1; rest--) {
    const chosen = Math.floor(random() * rest);
    [values[chosen], values[rest - 1]] = [values[rest - 1], values[chosen]];
  }
  return values;
}

export function sample(args: Frame): Value[] {
  const values = args.values(1);
  // Perl moves the last value into the place of the count, which shows after `srand`.
  if (values.length > 0) values.unshift(values.pop());
  const wanted = integer(args.get(0), OP);
  const count = wanted < 0 ? values.length : Math.min(wanted, values.length);
  const random = randomSource();
  for (let index = 0; index < count; index++) {
    const chosen = index + Math.floor(random() * (values.length - index));
    [values[chosen], values[index]] = [values[index], values[chosen]];
  }
  return values.slice(0, count);
}

export function head(args: Frame): Value[] {
  return args.values(1).slice(0, integer(args.get(0), OP));
}

export function tail(args: Frame): Value[] {
  const size = integer(args.get(0), OP);
  return size === 0 ? [] : args.values(1).slice(-size);
}

/** Makes a value of each key and value. */
export function mapPairs(args: Frame, convert: (key: Value, value: Value) => Value): Value[] {
  const values = args.values();
  if (values.length % 2 === 1) warnIf("misc", `Odd number of elements in ${args.code!.name}`);
  const results: Value[] = [];
  for (let at = 0; at < values.length; at += 2) results.push(convert(values[at], values[at + 1]));
  return results;
}

export function pairs(args: Frame): Value[] {
  const pairClass = stashNamed("List::Util::_Pair");
  return mapPairs(args, (key, value) => blessInto(newArray([key, value]), pairClass));
}

export function unpairs(args: Frame): Value[] {
  return args.values().flatMap((pair, index) => {
    if (pair instanceof PerlArray) return [pair.get(0), pair.get(1)];
    return fail(
      `Not ${pair instanceof Referent ? "an ARRAY" : "a"} reference at List::Util::unpairs() argument ${index}`,
    );
  });
}

/** The first elements of some arrays, then the second, and so on. */
export function transpose(args: Frame, pickLength: typeof Math.max): Value[][] {
  const name = args.code!.name.replace(/_.*/, "");
  const columns = args
    .values()
    .map((array) =>
      array instanceof PerlArray ? array.values() : fail(`Expected an ARRAY reference to ${name}`),
    );
  const length = columns.reduce(
    (most, column) => pickLength(most, column.length),
    columns[0]?.length ?? 0,
  );
  return Array.from({ length }, (_, row) => columns.map((column) => column[row]));
}
