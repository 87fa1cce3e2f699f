// The picture lines of formats.
import { fail } from "../core/index.ts";
import { TemplateCache } from "../ops/template-cache.ts";

export interface Field {
  kind: "<" | ">" | "|" | "number" | "lines";
  /** A `^` field takes what it shows out of its variable. */
  consumes: boolean;
  width: number;
  /** Ends in "...", which shows if text was left over. */
  marksRest: boolean;
  decimals: number | undefined;
  padsWithZeros: boolean;
}

export interface PictureLine {
  parts: (string | Field)[];
  /** `~`: left out if all of its fields are empty. */
  isOptional: boolean;
  /** `~~`: repeated until they are. */
  repeats: boolean;
  hasNewline: boolean;
}

const FIELD = /([@^](?:\*|0#+(?:\.#*)?|#+(?:\.#*)?|\.#+|(?:<+|>+|\|+)?(?:\.\.\.)?))/;

function parseField(text: string): Field {
  const marksRest = /^.[<>|]*\.\.\.$/.test(text);
  const shape = marksRest ? text.slice(0, -3) : text;
  let kind = (shape[1] ?? "<") as Field["kind"];
  if (shape[1] === "*") kind = "lines";
  else if (shape.includes("#")) kind = "number";
  const decimals = shape.split(".")[1]?.length;
  return {
    kind,
    consumes: text[0] === "^",
    width: text.length,
    marksRest,
    decimals,
    padsWithZeros: shape[1] === "0",
  };
}

function parseLine(line: string): PictureLine {
  const hasNewline = line.endsWith("\n");
  const repeats = line.includes("~~");
  const pieces = (hasNewline ? line.slice(0, -1) : line).replaceAll("~", " ").split(FIELD);
  const parts = pieces.map((piece, index) => (index % 2 === 0 ? piece : parseField(piece)));
  if (
    repeats &&
    parts.some((part) => typeof part !== "string" && part.kind === "number" && !part.consumes)
  )
    fail("Repeated format line will never terminate (~~ and @#)");
  return { parts, isOptional: line.includes("~"), repeats, hasNewline };
}

const pictures = /* @__PURE__ */ new TemplateCache((picture) =>
  picture.split(/(?<=\n)/).map(parseLine),
);

export function parsePicture(picture: string): PictureLine[] {
  return pictures.get(picture);
}
