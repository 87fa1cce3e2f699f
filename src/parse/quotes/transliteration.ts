import type { CodePointRange, Expression } from "../ast.ts";
import { fail, report, warn } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { scanTwoParts } from "./delimited.ts";
import { type Escape, readCharacter, readEscape } from "./escapes.ts";

interface CharacterList {
  ranges: CodePointRange[];
  utf8: boolean;
}

export function parseTransliteration(p: Parser, start: number): Expression {
  const delimiter = p.char();
  const [first, second, secondDelimiter] = scanTwoParts(p, "Transliteration", false);
  const flags = p.take(/[cdsr]*/y)![0];
  const search = p.within(first, () => readList(p, delimiter === "'"));
  const replace = p.within(second, () => readList(p, secondDelimiter === "'"));
  if (!flags.includes("c")) {
    const surplus = size(replace) - size(search);
    if (surplus > 0) warn(p, "misc", "Replacement list is longer than search list");
    else if (surplus === 0 && flags.includes("d") && size(search) > 0) {
      warn(p, "misc", "Useless use of /d modifier in transliteration operator");
    }
  }
  const utf8 = search.utf8 || replace.utf8;
  return {
    type: "Transliterate",
    start,
    end: p.offset(),
    search: search.ranges,
    replace: replace.ranges,
    flags,
    utf8,
  };
}

function size({ ranges }: CharacterList): number {
  return ranges.reduce((total, [from, to]) => total + to - from + 1, 0);
}

function invalidRange(from: number, to: number): string {
  const printable = [from, to].every((code) => code >= 32 && code < 127);
  const show = (code: number): string =>
    printable
      ? String.fromCharCode(code)
      : `\\x{${code.toString(16).toUpperCase().padStart(4, "0")}}`;
  return `Invalid range "${show(from)}-${show(to)}" in transliteration operator`;
}

/** Between apostrophes there are no ranges, and no escapes but `\\`. */
function readList(p: Parser, literal: boolean): CharacterList {
  const list: CharacterList = { ranges: [], utf8: false };
  const read = (): number => {
    if (literal && p.looksAt(/\\\\/y)) p.pos++;
    const from = p.pos;
    const escape: Escape = !literal && p.char() === "\\" ? readEscape(p) : readCharacter(p);
    if (escape.codePoints.length > 1) {
      const written = p.text.slice(from, p.pos);
      report(
        p,
        "bad-escape",
        `${written} must not be a named sequence in transliteration operator`,
      );
    }
    list.utf8 ||= escape.utf8;
    return escape.codePoints[0] ?? 0;
  };
  const seesHyphen = (): boolean => !literal && p.char() === "-" && p.pos + 1 < p.text.length;
  while (p.pos < p.text.length) {
    const from = read();
    let to = from;
    if (seesHyphen()) {
      p.pos++;
      to = read();
      if (to < from) fail(p, "bad-range", invalidRange(from, to));
      if (seesHyphen()) fail(p, "bad-range", "Ambiguous range in transliteration operator");
    }
    list.ranges.push([from, to]);
  }
  return list;
}
