// The inspector as one HTML file that loads nothing. browser/ has its script and its style.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Inspection } from "./inspection.ts";

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\0-\x1f]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One of the files that src/build/pages.ts has written. */
export function pageAsset(root: string, name: string): string {
  return readFileSync(`${root}/dist/pages/${name}`, "utf8");
}

export function htmlDocument(root: string, title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${pageAsset(root, "style.css")}</style>
</head>
${body}
</html>
`;
}

export const LABELS_SWITCH =
  '<label><input type="checkbox" id="labels" checked> Context labels</label>';

export const PANES = `<section class="perl" aria-labelledby="perl-title"><h2 id="perl-title">Perl</h2><div id="perl" class="pane"></div></section>
<section class="meaning" aria-labelledby="details-title"><h2 id="details-title">What it means</h2><div id="details" tabindex="0" role="group" aria-labelledby="details-title" aria-live="polite"></div></section>
<section class="javascript" aria-labelledby="javascript-title"><h2 id="javascript-title">JavaScript</h2><div id="javascript" class="pane"></div></section>`;

/** A file's part of the page. It is compressed, and unpacked only when that file is shown. */
export function embeddedFile(inspection: Inspection): string {
  const data = gzipSync(JSON.stringify(inspection)).toString("base64");
  return `<script type="application/gzip" data-file="${escapeHtml(inspection.file)}">${data}</script>`;
}

export function htmlPage(root: string, title: string, files: readonly string[]): string {
  const body = `<body class="inspector">
<header>
<h1>${escapeHtml(title)}</h1>
<label${files.length > 1 ? "" : " hidden"}>File <select id="files"></select></label>
<button id="search" type="button">Search</button>
${LABELS_SWITCH}
</header>
<main>
<nav aria-labelledby="outline-title"><h2 id="outline-title">Outline</h2><select id="outline" aria-labelledby="outline-title"></select></nav>
${PANES}
</main>
<noscript>This page needs JavaScript.</noscript>
${files.join("\n")}
<script>${pageAsset(root, "inspector.js")}</script>
</body>`;
  return htmlDocument(root, `${title} · pl2js inspect`, body);
}
