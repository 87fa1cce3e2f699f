// The inspector as one HTML file that loads nothing.
import type { Range } from "../parse/ast.ts";
import { CONTEXT_NAMES } from "./explain.ts";
import type { Inspection, Item } from "./model.ts";
import { type PageItem, pageScript } from "./page-script.ts";
import { PAGE_STYLE } from "./page-style.ts";
import { segmentLines } from "./tokens.ts";

function escapeHtml(text: string): string {
  return text
    .replace(/[&<>"'\u2028\u2029]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\0\r]/g, (character) => (character === "\r" ? "" : "\ufffd"));
}

/** JSON that cannot end the element that it is in. */
function embeddedJson(data: unknown): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(data).replace(/[<\u2028\u2029]/g, escape);
}

function codeLines(
  { text, tokens }: Inspection["perl"],
  items: Item[],
  rangesOf: (item: Item) => Range[],
): string {
  const ranges = items.flatMap((item, value) =>
    rangesOf(item).map(({ start, end }) => ({ start, end, value })),
  );
  const lines = segmentLines(text, tokens, ranges).map((line, index) => {
    const pieces = line.map(({ start, end, kind, item }) => {
      const classes = [kind, items[item]?.isCell && "cell"].filter(Boolean).join(" ");
      const attributes = [
        classes && `class="${classes}"`,
        `data-at="${start}"`,
        item >= 0 && `data-item="${item}"`,
      ];
      return `<span ${attributes.filter(Boolean).join(" ")}>${escapeHtml(text.slice(start, end))}</span>`;
    });
    return `<div class="line" data-line="${index + 1}">${pieces.join("")}</div>`;
  });
  return lines.join("\n");
}

function pageItems(items: readonly Item[]): PageItem[] {
  const open: number[] = [];
  return items.map(({ start, end, line, context, notes, generated }, index) => {
    while (open.length > 0 && items[open.at(-1)!].end < end) open.pop();
    const parent = open.at(-1) ?? -1;
    open.push(index);
    const javaScript = generated.map((range): [number, number] => [range.start, range.end]);
    return {
      perl: [start, end],
      javaScript,
      line,
      context,
      label: context && CONTEXT_NAMES[context],
      notes,
      parent,
    };
  });
}

export function htmlPage({ file, perl, javaScript, items }: Inspection): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(file)} · pl2js inspect</title>
<link rel="icon" href="data:,">
<style>${PAGE_STYLE}</style>
</head>
<body>
<header><h1>${escapeHtml(file)}</h1><span><code class="variable cell">$name</code> is an alias cell</span></header>
<main>
<section><h2>Perl</h2><div class="code" id="perl" tabindex="0">
${codeLines(perl, items, (item) => [item])}
</div></section>
<section><h2>JavaScript</h2><div class="code" id="javascript" tabindex="0">
${codeLines(javaScript, items, (item) => item.generated)}
</div></section>
</main>
<footer id="details" aria-live="polite"><p class="place">Point at either side to see its counterpart, its context, and what it does to variables. Click to keep it and bring the other side into view; Escape lets go.</p></footer>
<script type="application/json" id="items">${embeddedJson(pageItems(items))}</script>
<script>(${pageScript.toString()})(document);</script>
</body>
</html>
`;
}
