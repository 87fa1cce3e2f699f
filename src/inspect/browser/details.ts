// The panel that explains the chosen expression, and those around it.
import {
  type AliasingNote,
  CONTEXT_NAMES,
  excerpt,
  type Inspection,
  type Item,
  type Span,
} from "../inspection.ts";
import { element } from "./dom.ts";

export interface DetailsActions {
  goTo(span: Span): void;
  /** The address of a line, if the page has such links. */
  linkTo?(line: number): string;
}

const MOST_ROWS = 6;

function codeButton(text: string, span: Span, actions: DetailsActions): HTMLElement {
  const button = element("button", "code", excerpt(text, span));
  button.addEventListener("click", () => actions.goTo(span));
  return button;
}

function lineLink(line: number, { linkTo }: DetailsActions): HTMLElement {
  if (linkTo === undefined) return element("span", "place", `line ${line}`);
  return Object.assign(element("a", "place", `line ${line}`), { href: linkTo(line) });
}

function aliasingRow(note: AliasingNote, text: string, actions: DetailsActions): HTMLElement {
  const { answer, place, reason } = note;
  const subject = place ? [codeButton(text, place, actions), ` on line ${place.line}`] : ["It"];
  const badge = element("span", `badge ${answer}`, `aliasing: ${answer}`);
  return element("p", "", badge, ` ${note.text} `, ...subject, ` ${reason}.`);
}

function row(item: Item, text: string, actions: DetailsActions): HTMLElement {
  const { context, notes, grouping, aliasing, line } = item;
  const heading = element("p", "", codeButton(text, item, actions), " ");
  if (context) heading.append(element("span", `badge ${context}`, CONTEXT_NAMES[context]), " ");
  heading.append(lineLink(line, actions));
  const made = element("li", "", heading);
  if (notes.length > 0) made.append(element("p", "", notes.join(" ")));
  if (grouping) made.append(element("p", "", "Grouped as ", element("code", "", grouping)));
  if (aliasing) made.append(aliasingRow(aliasing, text, actions));
  return made;
}

export function explanation(
  { items, perl }: Inspection,
  chosen: Item,
  actions: DetailsActions,
): HTMLElement {
  const rows = [chosen];
  for (let item = items[chosen.parent]; item !== undefined; item = items[item.parent])
    if (item.grouping || item.aliasing || (item.context && rows.length < MOST_ROWS))
      rows.push(item);
  return element("ol", "", ...rows.map((item) => row(item, perl.text, actions)));
}

export function invitation(): HTMLElement {
  const key = (name: string): HTMLElement => element("kbd", "", name);
  return element(
    "div",
    "",
    element(
      "p",
      "",
      "Click or move the caret on either side to see an expression's counterpart, its context, and what it does to variables.",
    ),
    element(
      "p",
      "",
      key("Alt ↑"),
      " takes the expression around it, ",
      key("Alt Enter"),
      " goes to the other side, ",
      key("Ctrl F"),
      " searches, and ",
      key("Esc"),
      " lets go.",
    ),
    element(
      "p",
      "",
      element("code", "variable cell", "$name"),
      " is an alias cell: an object in JavaScript, since something else may refer to it.",
    ),
  );
}
