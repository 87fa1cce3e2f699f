// The server's errors and notices, worded as libpq words them.
import { decodeUtf8, encodeUtf8 } from "../../core/index.ts";
import type { Report } from "./session.ts";

export const VERBOSITY = { terse: 0, usual: 1, verbose: 2 };

/** How many characters of a long line are shown, and how many of those follow the error if they can. */
const SHOWN = 60;
const SHOWN_AFTER = 10;

const DETAILS = { D: "DETAIL", H: "HINT", q: "QUERY", W: "CONTEXT" };
const NAMES = { s: "SCHEMA", t: "TABLE", c: "COLUMN", d: "DATATYPE", n: "CONSTRAINT" };

/** What `pg_error_field` takes, by the start of its name. */
const FIELDS: [name: RegExp, letter: string][] = [
  [/^SEVERITY_NONLOCAL/, "V"],
  [/^SEVERITY/, "S"],
  [/^(?:MESSAGE_PRIM|PRIM)/, "M"],
  [/^(?:MESSAGE_)?DETAIL/, "D"],
  [/^(?:MESSAGE_)?HINT/, "H"],
  [/^STATEMENT_POS/, "P"],
  [/^INTERNAL_POS/, "p"],
  [/^INTERNAL_QUERY/, "q"],
  [/^CONTEXT/, "W"],
  [/^SCHEM/, "s"],
  [/^TABLE/, "t"],
  [/^COL/, "c"],
  [/^(?:DATA)?TYPE/, "d"],
  [/^CONSTRAINT/, "n"],
  [/^SOURCE_FILE/, "F"],
  [/^SOURCE_LINE/, "L"],
  [/^SOURCE_FUNC/, "R"],
  [/^(?:SQL)?STATE/, "C"],
];

export function fieldLetter(name: string): string | undefined {
  const bare = name.toUpperCase().replace(/^PG_DIAG_/, "");
  return FIELDS.find(([pattern]) => pattern.test(bare))?.[1];
}

/** The line of `sql` that has a position, and a mark under it. The position counts characters, from 1. */
function pointAt(sql: string, position: number): string {
  const decoded = decodeUtf8(sql);
  const characters = [...(decoded ?? sql).replaceAll("\t", " ")];
  if (position - 1 > characters.length) return "";
  const earlier = characters
    .slice(0, position - 1)
    .join("")
    .split(/\r\n?|\n/);
  const before = [...earlier.at(-1)!];
  const line = [
    ...before,
    ...characters
      .slice(position - 1)
      .join("")
      .split(/[\r\n]/, 1)[0],
  ];
  const end = Math.min(line.length, Math.max(SHOWN, before.length + SHOWN_AFTER));
  const start = Math.max(0, end - SHOWN);
  const label = `LINE ${earlier.length}: ${start > 0 ? "..." : ""}`;
  const text = line.slice(start, end).join("") + (end < line.length ? "..." : "");
  const indent = " ".repeat(label.length + before.length - start);
  return `${label}${decoded === undefined ? text : encodeUtf8(text)}\n${indent}^\n`;
}

/** Ends with a newline. `sql` is given for an error, and not for a notice. */
export function formatReport(report: Report, verbosity: number, sql?: string): string {
  const trailer = report.trailer === undefined ? "" : `${report.trailer}\n`;
  if (report.M === undefined) return trailer;
  const isVerbose = verbosity === VERBOSITY.verbose;
  const [position, query] = report.P === undefined ? [report.p, report.q] : [report.P, sql];
  const points = position !== undefined && query !== undefined && verbosity !== VERBOSITY.terse;
  let text = `${report.S}:  ${isVerbose ? `${report.C}: ` : ""}${report.M}`;
  text += position === undefined || points ? "\n" : ` at character ${position}\n`;
  if (points) text += pointAt(query, Number(position));
  const add = (letter: string, label: string): void => {
    if (report[letter] !== undefined) text += `${label}:  ${report[letter]}\n`;
  };
  for (const [letter, label] of verbosity === VERBOSITY.terse ? [] : Object.entries(DETAILS))
    if (letter !== "W" || sql !== undefined) add(letter, label);
  if (!isVerbose) return text + trailer;
  for (const [letter, label] of Object.entries(NAMES)) add(letter, `${label} NAME`);
  return `${text}LOCATION:  ${report.R}, ${report.F}:${report.L}\n${trailer}`;
}
