import type { Expression } from "../ast.ts";
import { fail, refuseConflictMarker } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { Fragment } from "../scan/fragment.ts";
import type { Frame } from "../scan/scanner.ts";
import { failUnterminated } from "./delimited.ts";
import { interpolate } from "./interpolation.ts";
import { command, plainString } from "./quotes.ts";

const QUOTED_TAG = /[ \t]*(["'`])((?:\\.|(?!\1).)*)\1/y;

function readTag(p: Parser): { tag: string; quote: string } {
  const quoted = p.take(QUOTED_TAG);
  if (quoted) return { tag: quoted[2].replaceAll(`\\${quoted[1]}`, quoted[1]), quote: quoted[1] };
  if (p.looksAt(/[ \t]*["'`]/y))
    fail(p, "unterminated", "Unterminated delimiter for here document");
  const quote = p.take(/\\/y) ? "'" : '"';
  const from = p.pos;
  p.pos = p.wordEnd();
  if (p.pos === from) refuseConflictMarker(p);
  if (p.pos === from) fail(p, "bare-heredoc", 'Use of bare << to mean <<"" is forbidden');
  return { tag: p.text.slice(from, p.pos), quote };
}

export function parseHeredoc(p: Parser): Expression {
  const start = p.offset();
  const from = p.pos;
  p.pos += 2;
  const indented = p.take(/~/y) !== null;
  const { tag, quote } = readTag(p);
  const range = { start, end: p.offset() };
  p.noteToken("string", from, p.pos);
  const body = takeBody(p, tag, indented) ?? failUnterminated(p, tag, start);
  if (quote === "'") return plainString(p, body.text, body.text, range);
  const text = interpolate(p, body, range);
  return quote === "`" ? command(p, text, range) : text;
}

/** The body starts on the next line of the innermost text that has one. */
function findLineEnd(p: Parser): [Frame, number] | undefined {
  for (let frame: Frame | undefined = p.frame; frame; frame = frame.outer) {
    const newline = frame.text.indexOf("\n", frame === p.frame ? p.pos : frame.pausedAt);
    if (newline >= 0) return [frame, newline];
  }
  return undefined;
}

function takeBody(p: Parser, tag: string, indented: boolean): Fragment | undefined {
  const found = findLineEnd(p);
  if (!found) return undefined;
  const [frame, newline] = found;
  const { text } = frame;
  const lines: [from: number, to: number][] = [];
  let from = newline === frame.heredocNewline ? frame.heredocEnd : newline + 1;
  while (from < text.length || (from === text.length && tag === "")) {
    const next = text.indexOf("\n", from) + 1 || text.length + 1;
    const to = text[next - 2] === "\r" && next - 2 >= from ? next - 2 : next - 1;
    const tagStart = to - tag.length;
    if (tagStart >= from && text.startsWith(tag, tagStart)) {
      const indent = text.slice(from, tagStart);
      if (indent === "" || (indented && /^[ \t]+$/.test(indent))) {
        frame.heredocNewline = newline;
        frame.heredocEnd = Math.min(next, text.length);
        p.noteToken("string", lines[0]?.[0] ?? from, to, frame);
        return joinLines(p, frame, lines, indent, from);
      }
    }
    lines.push([from, to]);
    from = next;
  }
  return undefined;
}

function joinLines(
  p: Parser,
  frame: Frame,
  lines: [number, number][],
  indent: string,
  end: number,
): Fragment {
  const { text } = frame;
  const body = new Fragment(frame.fragment);
  lines.forEach(([from, to], index) => {
    if (from < to && !text.startsWith(indent, from)) {
      fail(
        p,
        "heredoc-indentation",
        `Indentation on line ${index + 1} of here-doc doesn't match delimiter`,
      );
    }
    const contentStart = Math.min(from + indent.length, to);
    if (text[to] === "\n") body.append(text, contentStart, to + 1);
    else body.append(text, contentStart, to).append(text, to + 1, to + 2);
  });
  return body.append(text, end, end);
}
