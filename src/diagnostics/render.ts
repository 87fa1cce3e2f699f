import type { Diagnostic } from "./diagnostic.ts";

interface Position {
  /** Both count from 1, in the file as it is: `#line` plays no part. */
  line: number;
  column: number;
}

const WIDEST_EXCERPT = 120;

/** Source is held as bytes; most files that go beyond ASCII are UTF-8. */
function readable(text: string): string {
  if (/[^\0-\xff]/.test(text)) return text;
  return new TextDecoder().decode(Uint8Array.from(text, (char) => char.charCodeAt(0)));
}

function lineStartAt(source: string, offset: number): number {
  return offset === 0 ? 0 : source.lastIndexOf("\n", offset - 1) + 1;
}

function positionAt(source: string, offset: number): Position {
  const lineStart = lineStartAt(source, offset);
  const line = source.slice(0, lineStart).split("\n").length;
  return { line, column: Array.from(readable(source.slice(lineStart, offset))).length + 1 };
}

/** The message without the place that perl appends to it. */
export function causeOf(diagnostic: Diagnostic): string {
  const place = diagnostic.message.lastIndexOf(` at ${diagnostic.file} line ${diagnostic.line}`);
  return place < 0 ? diagnostic.message.trimEnd() : diagnostic.message.slice(0, place);
}

/** A diagnostic as the tools print it: the place and cause, the line with a caret, and any hint. */
export function renderDiagnostic(
  diagnostic: Diagnostic,
  source: string,
  file = diagnostic.file,
): string {
  const start = Math.max(Math.min(diagnostic.start, source.trimEnd().length), 0);
  const { line, column } = positionAt(source, start);
  const from = Math.max(lineStartAt(source, start), start - WIDEST_EXCERPT / 2);
  const rest = /.*/.exec(source.slice(start, from + WIDEST_EXCERPT))![0];
  const before = readable(source.slice(from, start));
  const marked = Array.from(readable(rest.slice(0, Math.max(diagnostic.end - start, 0)))).length;
  const gutter = " ".repeat(String(line).length);
  const lines = [
    `${file}:${line}:${column}: ${diagnostic.severity}: ${causeOf(diagnostic)}`,
    ` ${line} | ${before}${readable(rest)}`,
    ` ${gutter} | ${before.replace(/[^\t]/gu, " ")}${"^".repeat(Math.max(marked, 1))}`,
  ];
  if (diagnostic.hint) lines.push(` ${gutter} = ${diagnostic.hint}`);
  // A binary file must not send commands to the terminal.
  return `${lines.join("\n").replace(/[\0-\x08\x0b-\x1f\x7f]/g, "\ufffd")}\n`;
}
