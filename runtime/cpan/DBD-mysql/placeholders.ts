// Values are put into the SQL on this side, as DBD::mysql does unless it is told otherwise.
import type { Value } from "../../core/index.ts";
import { internalBytes } from "../DBI/neat.ts";
import type { Session } from "./session.ts";
import { isNumericType } from "./types.ts";

export interface Template {
  /** The text before each placeholder, and after the last. */
  segments: string[];
  /** Which of them follow LIMIT, where a quoted number is an error. */
  areCounts: boolean[];
}

const QUOTED = /'(?:[^'\\]+|\\[^])*'?|"(?:[^"\\]+|\\[^])*"?|`[^`]*`?/.source;
const COMMENT = /--.*\n|\/\*[^]*?\*\//.source;
const MARKS = /[?)=]|(?<=\s)(?:limit|LIMIT)/.source;

const NUMBER = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*/i;

export function parseTemplate(sql: string, looksInComments: boolean): Template {
  const template: Template = { segments: [], areCounts: [] };
  const pattern = new RegExp([QUOTED, ...(looksInComments ? [] : [COMMENT]), MARKS].join("|"), "g");
  let end = 0;
  let isInLimit = false;
  for (const { 0: token, index } of sql.matchAll(pattern)) {
    if (token === ")" || token === "=") isInLimit = false;
    else if (token.toLowerCase() === "limit")
      isInLimit ||= !/\w/.test(sql[index + token.length] ?? "");
    if (token !== "?") continue;
    template.segments.push(sql.slice(end, index));
    template.areCounts.push(isInLimit);
    end = index + 1;
  }
  template.segments.push(sql.slice(end));
  return template;
}

export interface Parameter {
  value: Value;
  /** DBI's number, or 0. */
  type: number;
}

/** Of a value that must be a number, only the number at its start goes in without quotes. */
function literalFor(
  { value, type }: Parameter,
  isCount: boolean,
  guesses: boolean,
  session: Session,
): string {
  if (value === undefined) return "NULL";
  const bytes = internalBytes(value);
  const number = NUMBER.exec(bytes)?.[0];
  const isTyped = guesses
    ? (type === 0 || isNumericType(type)) && number === bytes
    : isNumericType(type);
  if (number === undefined || !(isTyped || isCount)) return `'${session.escape(bytes)}'`;
  return number;
}

export function fillTemplate(
  { segments, areCounts }: Template,
  parameters: (Parameter | undefined)[],
  guessesTypes: boolean,
  session: Session,
): string {
  const literals = areCounts.map((isCount, index) => {
    const parameter = parameters[index];
    return parameter ? literalFor(parameter, isCount, guessesTypes, session) : "NULL";
  });
  return segments.map((text, index) => text + (literals[index] ?? "")).join("");
}
