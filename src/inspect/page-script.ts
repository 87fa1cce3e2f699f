// The script of the inspector's page. It is put there as text, so it can use nothing outside itself.

/** The little of the DOM that it uses, since the project is typed for Node. */
interface Element {
  className: string;
  textContent: string;
  dataset: Record<string, string | undefined>;
  classList: { add(name: string): void; remove(name: string): void };
  append(...children: Element[]): void;
  replaceChildren(...children: Element[]): void;
  closest(selector: string): Element | null;
  querySelector(selector: string): Element | null;
  querySelectorAll(selector: string): Iterable<Element>;
  scrollIntoView(options: object): void;
  addEventListener(
    type: string,
    listener: (event: { target: Element; key?: string }) => void,
  ): void;
}

interface Document extends Element {
  createElement(name: string): Element;
}

type Span = [start: number, end: number];

export interface PageItem {
  perl: Span;
  javaScript: Span[];
  line: number;
  context?: string;
  label?: string;
  notes: string[];
  /** The item around it; -1 for none. */
  parent: number;
}

export function pageScript(document: Document): void {
  const find = (selector: string): Element => document.querySelector(selector)!;
  const items: PageItem[] = JSON.parse(find("#items").textContent);
  const [perl, javaScript] = ["#perl", "#javascript"].map((selector) => {
    const pane = find(selector);
    const pieces = [...pane.querySelectorAll("[data-at]")];
    return { pane, pieces, starts: pieces.map((piece) => Number(piece.dataset.at)) };
  });
  const details = find("#details");
  const invitation = [...details.querySelectorAll("p")];
  const marked: Record<string, Element[]> = { hovered: [], selected: [] };
  let selected = -1;

  function piecesIn({ pieces, starts }: typeof perl, [start, end]: Span): Element[] {
    const firstFrom = (offset: number): number => {
      let [low, high] = [0, starts.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (starts[middle] < offset) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    return pieces.slice(firstFrom(start), firstFrom(end));
  }

  /** An expression with no JavaScript of its own is part of that of the code around it. */
  function generatedPieces(index: number): Element[] {
    while (index >= 0 && items[index].javaScript.length === 0) index = items[index].parent;
    return items[index]?.javaScript.flatMap((span) => piecesIn(javaScript, span)) ?? [];
  }

  function mark(name: string, index: number): void {
    for (const piece of marked[name]) piece.classList.remove(name);
    marked[name] =
      index < 0 ? [] : [...piecesIn(perl, items[index].perl), ...generatedPieces(index)];
    for (const piece of marked[name]) piece.classList.add(name);
  }

  function element(name: string, className: string, text: string = ""): Element {
    return Object.assign(document.createElement(name), { className, textContent: text });
  }

  function describe(index: number): Element {
    const { perl: span, line, context, label, notes } = items[index];
    const code = piecesIn(perl, span)
      .slice(0, 60)
      .map((piece) => piece.textContent)
      .join("")
      .replace(/\s+/g, " ");
    const row = element("p", "");
    row.append(
      element("span", "place", `line ${line}`),
      element("code", "", code.length > 60 ? `${code.slice(0, 60)}…` : code),
    );
    if (label !== undefined) row.append(element("span", `badge ${context}`, label));
    row.append(element("span", "notes", notes.join(" ")));
    return row;
  }

  /** The item, then the expressions around it. */
  function explain(index: number): void {
    const rows: Element[] = [];
    for (let at = index; at >= 0 && rows.length < 4; at = items[at].parent)
      if (at === index || items[at].label !== undefined || items[at].notes.length > 0)
        rows.push(describe(at));
    details.replaceChildren(...(rows.length > 0 ? rows : invitation));
  }

  function select(index: number): void {
    mark("selected", (selected = index));
    explain(index);
  }

  const itemAt = (target: Element): number =>
    Number(target.closest("[data-item]")?.dataset.item ?? -1);
  for (const { pane } of [perl, javaScript]) {
    pane.addEventListener("mouseover", ({ target }) => {
      const index = itemAt(target);
      mark("hovered", index);
      explain(index < 0 ? selected : index);
    });
    pane.addEventListener("mouseleave", () => {
      mark("hovered", -1);
      explain(selected);
    });
    pane.addEventListener("click", ({ target }) => {
      select(itemAt(target));
      if (selected < 0) return;
      const other =
        pane === perl.pane ? generatedPieces(selected) : piecesIn(perl, items[selected].perl);
      other[0]?.scrollIntoView({ block: "center" });
    });
  }
  document.addEventListener("keydown", ({ key }) => key === "Escape" && select(-1));
  javaScript.pane
    .querySelector("[data-item]")
    ?.closest(".line")
    ?.scrollIntoView({ block: "start" });
}
