// Perl's version numbers, and the version ranges of CPAN::Meta::Spec, such as `>= 1.2, != 1.5`.

/** How an index and a snapshot write the version of a package that has none. */
export const NO_VERSION = "undef";

const CONDITION = /^\s*(>=|<=|==|!=|>|<)?\s*(v?[\d.][\w.-]*|undef)\s*$/;

const HOLDS: Record<string, (order: number) => boolean> = {
  ">=": (order) => order >= 0,
  "<=": (order) => order <= 0,
  "==": (order) => order === 0,
  "!=": (order) => order !== 0,
  ">": (order) => order > 0,
  "<": (order) => order < 0,
};

/** A decimal's fraction counts in threes, so 1.5 is v1.500 and is later than 1.10. */
function partsOf(version: string): number[] {
  const digits = /^v?[\d.]*/.exec(version.replaceAll("_", ""))![0];
  const pieces = digits.replace("v", "").split(".");
  if (digits.startsWith("v") || pieces.length > 2) return pieces.map(Number);
  const fraction = pieces[1]?.match(/\d{1,3}/g) ?? [];
  return [Number(pieces[0]), ...fraction.map((group) => Number(group.padEnd(3, "0")))];
}

export function compareVersions(first: string, second: string): number {
  const [a, b] = [partsOf(first), partsOf(second)];
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = (a[index] ?? 0) - (b[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

export function isRange(range: string): boolean {
  return range.split(",").every((condition) => CONDITION.test(condition));
}

/** A bare version means that one or a later. A condition that cannot be read asks for nothing. */
export function accepts(range: string, version: string): boolean {
  return range.split(",").every((condition) => {
    const [, operator = ">=", limit = "0"] = CONDITION.exec(condition) ?? [];
    return HOLDS[operator](compareVersions(version, limit));
  });
}

/** One range that asks for all that the given ones do, as short as it can simply be made. */
export function joinRanges(ranges: readonly string[]): string {
  const conditions = ranges
    .flatMap((range) => range.split(","))
    .map((text) => CONDITION.exec(text));
  let minimum = "0";
  const others = new Set<string>();
  for (const [, operator = ">=", limit] of conditions.filter((match) => match !== null)) {
    if (operator !== ">=") others.add(`${operator} ${limit}`);
    else if (compareVersions(limit, minimum) > 0) minimum = limit;
  }
  if (others.size === 0) return minimum;
  return [...(minimum === "0" ? [] : [`>= ${minimum}`]), ...others].join(", ");
}
