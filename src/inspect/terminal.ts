// The terminal's view: each line of Perl beside the JavaScript that it became.
import { CONTEXT_NAMES, excerpt, type Inspection, type Item, type Token } from "./inspection.ts";
import { paint, type Segment, segmentLines } from "./tokens.ts";

export interface TerminalOptions {
  width: number;
  hasColors: boolean;
}

const COLORS: Record<Token["kind"] | "faint", number> = {
  keyword: 35,
  string: 32,
  number: 33,
  comment: 90,
  variable: 36,
  regex: 31,
  faint: 90,
};

const TAB_WIDTH = 8;

const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/u;

/** A file must not be able to send commands to the terminal. */
function visible(text: string, column: number = 0): string {
  return text
    .split("\t")
    .reduce(
      (line, next) => line + " ".repeat(TAB_WIDTH - ((column + line.length) % TAB_WIDTH)) + next,
    )
    .replace(/\r$/, "")
    .replace(/[\p{Cc}\u2028\u2029]/gu, "\ufffd");
}

function colored(
  text: string,
  kind: keyof typeof COLORS | undefined,
  options: TerminalOptions,
): string {
  return options.hasColors && kind !== undefined && text !== ""
    ? `\x1b[${COLORS[kind]}m${text}\x1b[39m`
    : text;
}

/** `word` is one character, or a run of ASCII letters. */
function columnsOf(word: string): number {
  if (DOUBLE_WIDTH.test(word)) return 2;
  return /\p{M}/u.test(word) ? 0 : [...word].length;
}

/** A line as rows that are padded to `width`. */
function wrap(text: string, line: Segment[], width: number, options: TerminalOptions): string[] {
  const rows: string[] = [];
  let [row, used] = ["", 0];
  for (const { start, end, kind } of line) {
    let piece = "";
    for (const word of visible(text.slice(start, end), used).match(/\w{1,20}|./gsu) ?? []) {
      const size = columnsOf(word);
      if (used + size > width) {
        rows.push(row + colored(piece, kind, options) + " ".repeat(width - used));
        [row, piece, used] = ["    ", "", 4];
      }
      piece += word;
      used += size;
    }
    row += colored(piece, kind, options);
  }
  return [...rows, row + " ".repeat(width - used)];
}

/** The lines of JavaScript that belong beside each line of Perl, without their common indent. */
function javaScriptByLine({ perl, javaScript, items }: Inspection): Map<number, Segment[][]> {
  const ranges = items.flatMap(({ generated }, value) =>
    generated.map((range) => ({ ...range, value })),
  );
  ranges.sort((a, b) => a.start - b.start || b.end - a.end);
  const itemAt = paint(javaScript.text.length, ranges);
  const byLine = new Map<number, Segment[][]>();
  const perlLines = perl.text.split("\n");
  let next = 0;
  let previous: number | undefined;
  for (const line of segmentLines(javaScript)) {
    if (line.length === 0) continue;
    const [{ start }, { end }] = [line[0], line.at(-1)!];
    const text = javaScript.text.slice(start, end);
    while (ranges[next]?.start < start) next++;
    const indent = text.search(/\S/);
    const around = items[itemAt[start + indent]];
    const closes = around?.generated.some((range) => range.end > start && range.end <= end);
    const within = around && (closes ? around.endLine : Math.max(previous ?? 0, around.line));
    const following = items[ranges[next]?.value]?.line;
    const opensElse = text.endsWith("} else {") && /\belse\b/.test(perlLines[following - 2] ?? "");
    const continued = opensElse ? following - 1 : within;
    const perlLine = ranges[next]?.start < end ? following : continued;
    if (perlLine === undefined || text.startsWith("//", indent)) continue;
    previous = perlLine;
    // All of it is inside the unit's function, and the main code inside one more.
    line[0] = { ...line[0], start: start + Math.min(indent, 2) };
    if (!byLine.has(perlLine)) byLine.set(perlLine, []);
    byLine.get(perlLine)!.push(line);
  }
  return byLine;
}

export function sideBySide(inspection: Inspection, options: TerminalOptions): string {
  const { perl, javaScript } = inspection;
  const lines = segmentLines(perl);
  const generated = javaScriptByLine(inspection);
  const gutter = String(lines.length).length;
  const room = Math.max(options.width - gutter - 4, 60);
  const longest = perl.text
    .split("\n")
    .reduce((most, line) => Math.max(most, visible(line).length), 24);
  const leftWidth = Math.min(longest, Math.floor(room * 0.45));
  const bar = colored("│", "faint", options);
  const rows = lines.flatMap((line, index) => {
    const left = wrap(perl.text, line, leftWidth, options);
    const right = (generated.get(index + 1) ?? []).flatMap((each) =>
      wrap(javaScript.text, each, room - leftWidth, options),
    );
    return Array.from({ length: Math.max(left.length, right.length) }, (_, row) => {
      const number = colored(String(row === 0 ? index + 1 : "").padStart(gutter), "faint", options);
      return `${number} ${left[row] ?? " ".repeat(leftWidth)} ${bar} ${right[row] ?? ""}`.trimEnd();
    });
  });
  return `${rows.join("\n")}\n`;
}

/** The JavaScript of what starts on a line, or failing that of the innermost code around it. */
function javaScriptOfLine({ javaScript, items }: Inspection, number: number): Segment[][] {
  const own = items.filter(({ line }) => line === number);
  let around = own[0] as Item | undefined;
  around ??= items.findLast(({ line, endLine }) => line < number && endLine >= number);
  while (around?.generated.length === 0 && !around.isStatement) around = items[around.parent];
  const wanted = own.flatMap(({ endLine, generated, isCell }) =>
    generated
      // A variable's name is also the origin of its uses on other lines.
      .slice(0, isCell === undefined ? undefined : 1)
      .map(({ start, end }) => ({ start, end: endLine === number ? end : start + 1 })),
  );
  const [outer] = around?.generated ?? [];
  if (wanted.length === 0 && outer !== undefined) {
    const at = around!.line < number && around!.endLine === number ? outer.end - 1 : outer.start;
    wanted.push({ start: at, end: at + 1 });
  }
  return segmentLines(javaScript).filter((line) =>
    wanted.some(({ start, end }) => line[0]?.start < end && line.at(-1)!.end > start),
  );
}

function describe(item: Item, text: string, options: TerminalOptions): string[] {
  const { context, aliasing, grouping } = item;
  const notes = [...(grouping ? [`Grouped as: ${grouping}`] : []), ...item.notes];
  if (aliasing !== undefined) {
    const { place, reason } = aliasing;
    const subject = place ? `Line ${place.line}: ${excerpt(text, place)} ` : "It ";
    notes.push(`Aliasing (${aliasing.answer}): ${aliasing.text}`, `${subject}${reason}.`);
  }
  if (notes.length === 0) return [];
  const label = context ? `  ${colored(CONTEXT_NAMES[context], "keyword", options)}` : "";
  return [
    `  ${visible(excerpt(text, item))}${label}`,
    ...notes.map((note) => `      ${visible(note)}`),
  ];
}

/** One line: its JavaScript, and what is known of each expression on it. */
export function oneLine(inspection: Inspection, number: number, options: TerminalOptions): string {
  const { file, perl, javaScript, items } = inspection;
  const lines = segmentLines(perl);
  if (number > lines.length)
    throw new Error(`${file} has only ${lines.length} line${lines.length === 1 ? "" : "s"}`);
  const show = (text: string, line: Segment[]): string => {
    const pieces = line.map(({ start, end, kind }) =>
      colored(visible(text.slice(start, end)), kind, options),
    );
    return `  ${pieces.join("").trim()}`;
  };
  const hasCode = lines[number - 1].some(
    ({ start, end, kind }) => kind !== "comment" && perl.text.slice(start, end).trim() !== "",
  );
  const generated = hasCode
    ? javaScriptOfLine(inspection, number).map((line) => show(javaScript.text, line))
    : ["  (this line has no code)"];
  const notes = items
    .filter(({ line }) => line === number)
    .flatMap((item) => describe(item, perl.text, options));
  const sections = [
    [`${file}:${number}`, show(perl.text, lines[number - 1])],
    ["JavaScript", ...(generated.length > 0 ? generated : ["  (it leaves nothing to run)"])],
    ...(notes.length > 0 ? [["Expressions", ...notes]] : []),
  ];
  return `${sections.map((section) => section.join("\n")).join("\n\n")}\n`;
}
