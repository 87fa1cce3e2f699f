/** Where a line may break, by Unicode's annex 14, for `\b{lb}`. The classes need a Perl library. */
import { readUnicodeFile } from "./library.ts";

/** Around a position, the classes before and after it, each followed by a space. */
type Rule = readonly [before: RegExp, after: RegExp, breaks?: true];

const NUMBER = "NU (NU |SY |IS )*";

/** The rules that follow the attachment of combining marks. The first that fits decides. */
const RULES: readonly (readonly [before: string, after: string, breaks?: true])[] = [
  ["", "WJ"],
  ["(WJ|GL) ", ""],
  ["(?<!SP |BA |HY )", "GL"],
  ["", "CL|CP|EX|IS|SY"],
  ["OP (SP )*", ""],
  ["QU (SP )*", "OP"],
  ["(CL|CP) (SP )*", "NS"],
  ["B2 (SP )*", "B2"],
  ["SP ", "", true],
  ["", "QU"],
  ["QU ", ""],
  ["", "CB", true],
  ["CB ", "", true],
  ["", "BA|HY|NS|IN"],
  ["BB ", ""],
  ["HL (HY|BA) ", ""],
  ["SY ", "HL"],
  ["(AL|HL) ", "NU|PR|PO|AL|HL|OP"],
  ["NU ", "AL|HL|OP"],
  ["PR ", "ID|EB|EM|JL|JV|JT|H2|H3"],
  ["(ID|EB|EM|JL|JV|JT|H2|H3) ", "PO"],
  ["(PR|PO|IS) ", "AL|HL"],
  ["(PR|PO) ", "(OP |HY )?NU"],
  ["HY ", "NU"],
  [NUMBER, "NU"],
  [`${NUMBER}(CL |CP )?`, "PO|PR"],
  ["CP ", "AL|HL|NU"],
  ["JL ", "JL|JV|H2|H3"],
  ["(JV|H2) ", "JV|JT"],
  ["(JT|H3) ", "JT"],
  ["(?<!RI )(RI RI )*RI ", "RI"],
  ["EB ", "EM"],
];

/** The classes that the annex leaves open, and those that they are treated as. */
const RESOLVED: Record<string, string | undefined> = { AI: "AL", SG: "AL", SA: "AL", CJ: "NS" };
const CONTEXT = 64;

let rules: Rule[] | undefined;
let table: { first: number; last: number; name: string }[] | undefined;

function classOf(char: string): string {
  if (table === undefined) {
    const file = readUnicodeFile("To/Lb.pl");
    if (file === undefined) throw new Error("\\b{lb} needs the Unicode tables of a Perl library");
    table = Array.from(file.matchAll(/^(\w+)\t(\w*)\t(\w+)$/gm), ([, first, last, name]) => ({
      first: parseInt(first, 16),
      last: parseInt(last || first, 16),
      name,
    }));
  }
  const code = char.codePointAt(0)!;
  const name = table.find(({ first, last }) => first <= code && code <= last)?.name ?? "AL";
  return name === "SA" && /\p{M}/u.test(char) ? "CM" : (RESOLVED[name] ?? name);
}

function classesOf(chars: string): string {
  return Array.from(chars, (char) => `${classOf(char)} `).join("");
}

/** A mark takes the class of what it is attached to, and is a letter if it stands alone. */
function withMarksAttached(classes: string): string {
  return classes
    .replace(/(?<!^|(?:BK|CR|LF|NL|SP|ZW) )\b(?:CM |ZWJ )+/g, "")
    .replace(/CM|ZWJ/g, "AL");
}

export function isLineBreak(chars: string, offset: number): boolean {
  if (offset === 0 || offset === chars.length) return offset > 0;
  const before = classesOf(chars.slice(Math.max(offset - CONTEXT, 0), offset));
  const after = classesOf(chars.slice(offset, offset + CONTEXT));
  if (/(BK|CR|LF|NL) $/.test(before)) return !chars.startsWith("\r\n", offset - 1);
  if (/^(BK|CR|LF|NL|SP|ZW) /.test(after)) return false;
  if (/ZW (SP )*$/.test(before)) return true;
  if (before.endsWith("ZWJ ") || (/^(CM|ZWJ) /.test(after) && !before.endsWith("SP ")))
    return false;
  rules ??= RULES.map(([left, right, breaks]) => [
    new RegExp(`${left}$`),
    new RegExp(`^(${right})`),
    breaks,
  ]);
  const [left, right] = [before, after].map(withMarksAttached);
  const rule = rules.find((each) => each[0].test(left) && each[1].test(right));
  return rule === undefined || rule[2] === true;
}
