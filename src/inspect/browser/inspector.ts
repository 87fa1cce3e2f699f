// The inspector's page: its files, its outline, and its links, which read `#L12` or `#lib/A.pm:L12`.
import { openSearchPanel } from "@codemirror/search";
import { lineNumbers } from "@codemirror/view";
import type { Inspection } from "../inspection.ts";
import { byId } from "./dom.ts";
import { readOnly } from "./pane.ts";
import { Viewer } from "./viewer.ts";

const embedded = [...document.querySelectorAll<HTMLElement>("script[data-file]")];
const names = embedded.map(({ dataset }) => dataset.file!);
const files = byId<HTMLSelectElement>("files");
const outline = byId<HTMLSelectElement>("outline");
let shown = -1;

function linkTo(line: number, file: number = shown): string {
  const name = encodeURIComponent(names[file]).replaceAll("%2F", "/");
  return names.length > 1 ? `#${name}:L${line}` : `#L${line}`;
}

const gutter = lineNumbers({
  domEventHandlers: {
    click(view, { from }) {
      location.hash = linkTo(view.state.doc.lineAt(from).number);
      return true;
    },
  },
});
const viewer = new Viewer({ perl: [readOnly, gutter], linkTo });

async function unpack(base64: string): Promise<Inspection> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

async function showFile(index: number): Promise<void> {
  files.selectedIndex = shown = index;
  const inspection = await unpack(embedded[index].textContent!);
  if (shown !== index) return;
  // A space keeps the offsets, and unlike a carriage return gives an empty line its height.
  viewer.setPerl(inspection.perl.text.replaceAll("\r\n", " \n"));
  viewer.show(inspection);
  const headings = inspection.outline.map(({ kind, name, start }) => {
    const line = viewer.perl.state.doc.lineAt(start).number;
    return new Option(kind === "package" ? `package ${name}` : name, String(line));
  });
  outline.replaceChildren(new Option("(top of the file)", "1"), ...headings);
  outline.selectedIndex = 0;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

async function followLink(): Promise<void> {
  const [, name = "", number] = /^#(?:(.*):)?L([1-9]\d*)$/.exec(location.hash) ?? [];
  const index = Math.max(names.indexOf(decoded(name)), 0);
  if (index !== shown) await showFile(index);
  const { doc } = viewer.perl.state;
  if (number === undefined || Number(number) > doc.lines) return;
  const { from, to, text } = doc.line(Number(number));
  viewer.goTo({ start: from + Math.max(text.search(/\S/), 0), end: to });
}

/** An open list beside the code, or a closed one above it. */
const narrow = matchMedia("(max-width: 60rem)");
const fitOutline = (): void => void (outline.size = narrow.matches ? 1 : 2);
narrow.addEventListener("change", fitOutline);
fitOutline();

files.append(...names.map((name) => new Option(name)));
files.addEventListener("change", () => (location.hash = linkTo(1, files.selectedIndex)));
outline.addEventListener("change", () => {
  history.replaceState(null, "", linkTo(Number(outline.value)));
  void followLink();
});
byId("search").addEventListener("click", () => openSearchPanel(viewer.perl));
// The browser's own search would see only the lines in view.
document.addEventListener("keydown", (event) => {
  if (event.key !== "f" || !(event.ctrlKey || event.metaKey) || event.defaultPrevented) return;
  event.preventDefault();
  openSearchPanel(viewer.perl);
});
addEventListener("hashchange", followLink);
void followLink();
