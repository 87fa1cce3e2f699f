// Finding the placeholders of a statement: `?`, `$1` or `:name`.
import { fail } from "../../core/index.ts";

export interface Syntax {
  allowsQuestionMarks: boolean;
  allowsColons: boolean;
  /** Whether `\?` stands for a question mark. */
  hasEscapes: boolean;
  /** Whether a backslash is itself in every string but an `E'...'`. */
  hasStandardStrings: boolean;
}

export interface Template {
  /** The text before each placeholder, and after the last. */
  segments: string[];
  /** Which parameter each placeholder is, from 0. */
  places: number[];
  /** The key of each parameter: its number from 1, or its `:name`. */
  keys: string[];
}

function tokenPattern({ hasEscapes, hasStandardStrings }: Syntax): RegExp {
  const tokens = [
    // Strings, names and comments, each of which may run to the end.
    new RegExp(`${hasStandardStrings ? "(?<=[Ee])(?<!\\w.)" : ""}'(?:[^'\\\\]+|\\\\[^]|'')*'?`),
    /'[^']*'?|"[^"]*"?|--.*|\/\*[^]*?(?:\*\/|$)/,
    /\$(?<tag>[A-Za-z_\x80-\xff][\w\x80-\xff]*|)\$[^]*?\$\k<tag>\$/,
    // Casts, and slices such as `[1:2]`.
    /::+|(?<=\d):\d+/,
    ...(hasEscapes ? [/\\(?<escaped>[?:]|\$(?![$A-Za-z_]))/] : []),
    /(?<placeholder>\?|\$\d+|:\w+)/,
  ];
  return new RegExp(tokens.map(({ source }) => source).join("|"), "g");
}

const STYLES: Record<string, string> = { "?": "?", $: "$1", ":": ":foo" };

export function parseTemplate(sql: string, syntax: Syntax): Template {
  const segments = [""];
  const found: string[] = [];
  let end = 0;
  for (const match of sql.matchAll(tokenPattern(syntax))) {
    const { placeholder, escaped } = match.groups!;
    const isAllowed = { "?": syntax.allowsQuestionMarks, ":": syntax.allowsColons, $: true }[
      placeholder?.[0]
    ];
    if (!isAllowed && escaped === undefined) continue;
    segments[segments.length - 1] += sql.slice(end, match.index) + (escaped ?? "");
    end = match.index + match[0].length;
    if (!isAllowed) continue;
    if (placeholder.startsWith("$0")) fail("Invalid placeholder value");
    if (found.length > 0 && found[0][0] !== placeholder[0])
      fail(
        `Cannot mix placeholder styles "${STYLES[found[0][0]]}" and "${STYLES[placeholder[0]]}"`,
      );
    found.push(placeholder);
    segments.push("");
  }
  segments[segments.length - 1] += sql.slice(end);
  const names = found.map((each, index) =>
    each === "?" ? String(index + 1) : each.replace("$", ""),
  );
  const distinct = new Set(names);
  const keys = [...distinct].map((name, index) =>
    name.startsWith(":") ? name : String(index + 1),
  );
  const missing = keys.find((key) => !distinct.has(key));
  if (missing !== undefined)
    fail(
      `Invalid placeholders: must start at $1 and increment one at a time (expected: $${missing})\n`,
    );
  const indexes = new Map(keys.map((key, index) => [key, index]));
  return { segments, places: names.map((name) => indexes.get(name)!), keys };
}

export function fillTemplate(
  { segments, places }: Template,
  textFor: (index: number) => string,
): string {
  return segments
    .map((text, at) => (at < places.length ? text + textFor(places[at]) : text))
    .join("");
}
