// One side of the page. CodeMirror draws only the lines in view, which keeps a long file quick.
import { standardKeymap } from "@codemirror/commands";
import { search, searchKeymap } from "@codemirror/search";
import {
  EditorState,
  type Extension,
  type Range,
  StateEffect,
  StateField,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  WidgetType,
} from "@codemirror/view";
import type { Span } from "../inspection.ts";
import { element } from "./dom.ts";

/** Marks that are replaced as a whole, and until then move with the text as it is edited. */
export class Layer {
  private readonly replacement = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((effect) => effect.is(this.replacement))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(marks: Range<Decoration>[]): StateEffect<DecorationSet> {
    return this.replacement.of(Decoration.set(marks, true));
  }
}

export const layers = {
  tokens: new Layer(),
  labels: new Layer(),
  hovered: new Layer(),
  selected: new Layer(),
};

const decorations = new Map<string, Decoration>();

export function marked(className: string, { start, end }: Span): Range<Decoration> {
  if (!decorations.has(className))
    decorations.set(className, Decoration.mark({ class: className }));
  return decorations.get(className)!.range(start, end);
}

class Label extends WidgetType {
  constructor(private readonly context: string) {
    super();
  }

  override eq(other: Label): boolean {
    return other.context === this.context;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  /** Its text comes from the style sheet, so that it is no part of the code when that is copied. */
  toDOM(): HTMLElement {
    const label = element("span", `label ${this.context}`);
    label.dataset.context = this.context;
    label.ariaHidden = "true";
    return label;
  }
}

export function labelled(context: string, position: number): Range<Decoration> {
  return Decoration.widget({ widget: new Label(context), side: -1 }).range(position);
}

/** A pane that follows the other must not scroll the page too, as CodeMirror would. */
const scrollsAlone = EditorView.scrollHandler.of((view, { head }) => {
  if (view.dom.contains(document.activeElement)) return false;
  const { top, bottom } = view.lineBlockAt(head);
  const { scrollDOM } = view;
  if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  return true;
});

export function paneBasics(name: string): Extension {
  return [
    Object.values(layers).map((layer) => layer.field),
    EditorState.tabSize.of(8),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": name }),
    highlightSpecialChars({
      specialChars: /[\0-\x08\x0b-\x1f\u202a-\u202e\u2066-\u2069]/g,
    }),
    search({ top: true }),
    keymap.of([...searchKeymap, ...standardKeymap]),
    scrollsAlone,
  ];
}

/** It keeps its caret, by which the keyboard picks an expression. A carriage return keeps its offset. */
export const readOnly: Extension = [
  EditorState.readOnly.of(true),
  EditorState.lineSeparator.of("\n"),
  EditorView.contentAttributes.of({ inputmode: "none" }),
];
