// The two trees as JSON.

function portable(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  return value instanceof Set ? [...value] : value;
}

/** Each statement's pragmas are cut down to what a reader wants of them. */
export function astJson(ast: object): string {
  const replace = (key: string, value: unknown): unknown => {
    if (key === "tokens" || (key === "source" && typeof value === "string")) return undefined;
    if (key !== "pragmas") return portable(value);
    const { package: packageName, hints } = value as { package: string; hints: number };
    return { package: packageName, hints };
  };
  return `${JSON.stringify(ast, replace, 2)}\n`;
}

/** What only the printer reads. */
const LAYOUT = /^(?:above|after|sharesLine)$/;

/** A node's `origin` is the range of the Perl that it came from. */
export function estreeJson(tree: object): string {
  const replace = (key: string, value: unknown): unknown => {
    if (LAYOUT.test(key)) return undefined;
    if (key !== "origin") return portable(value) ?? null;
    const origin = value as { start: number; end: number } | undefined;
    return origin && { start: origin.start, end: origin.end };
  };
  return `${JSON.stringify(tree, replace, 2)}\n`;
}
