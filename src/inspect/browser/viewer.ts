// Perl beside its JavaScript, linked both ways. The inspector and the playground are both built on it.
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Code, Inspection, Item, Span } from "../inspection.ts";
import { explanation, invitation } from "./details.ts";
import { byId } from "./dom.ts";
import { labelled, layers, marked, paneBasics, readOnly } from "./pane.ts";

export interface ViewerOptions {
  /** What the Perl pane has beyond the basics. */
  perl: Extension;
  linkTo?(line: number): string;
}

export class Viewer {
  readonly perl = new EditorView({ parent: byId("perl") });
  readonly javaScript = new EditorView({ parent: byId("javascript") });
  /** Undefined while it does not fit the text, as after an edit. */
  private inspection: Inspection | undefined;
  private chosen: Item | undefined;
  private hovered: Item | undefined;
  private readonly labels = byId<HTMLInputElement>("labels");

  constructor(private readonly options: ViewerOptions) {
    this.labels.addEventListener("change", () => this.showLabels());
    this.setPerl("");
  }

  /** Starts afresh with a text of which nothing is known yet. */
  setPerl(doc: string): void {
    const extensions = [paneBasics("Perl"), this.linking(this.perl), this.options.perl];
    this.inspection = undefined;
    this.setJavaScript("");
    this.perl.setState(EditorState.create({ doc, extensions }));
    this.choose(undefined);
  }

  private setJavaScript(doc: string): void {
    const { javaScript } = this;
    const extensions = [
      paneBasics("JavaScript"),
      lineNumbers(),
      readOnly,
      this.linking(javaScript),
    ];
    javaScript.setState(EditorState.create({ doc, extensions }));
  }

  /** Shows what is known of the text that the Perl pane has. */
  show(inspection: Inspection): void {
    const { perl, javaScript, items } = inspection;
    const colors = ({ tokens }: Code): ReturnType<typeof marked>[] =>
      tokens.filter(({ start, end }) => end > start).map((token) => marked(token.kind, token));
    const cells = items.filter(({ isCell }) => isCell).map((item) => marked("cell", item));
    this.inspection = inspection;
    this.setJavaScript(javaScript.text);
    this.perl.dispatch({ effects: layers.tokens.set([...colors(perl), ...cells]) });
    this.javaScript.dispatch({ effects: layers.tokens.set(colors(javaScript)) });
    this.showLabels();
    const { head } = this.perl.state.selection.main;
    this.choose(head > 0 ? this.itemAt(this.perl, head) : undefined);
    const first = (
      this.chosen ? this.counterpart(this.chosen) : items.flatMap((item) => item.generated)
    )[0];
    if (first) this.javaScript.dispatch({ effects: EditorView.scrollIntoView(first.start) });
  }

  private showLabels(): void {
    const items = this.labels.checked ? (this.inspection?.items ?? []) : [];
    const labels = items.flatMap(({ labelAt, context }) =>
      labelAt === undefined ? [] : labelled(context!, labelAt),
    );
    this.perl.dispatch({ effects: layers.labels.set(labels) });
  }

  /** Brings a piece of the Perl into view, and explains it. */
  goTo({ start, end }: Span): void {
    const effects = EditorView.scrollIntoView(start, { y: "center" });
    this.perl.dispatch({ selection: { anchor: start }, effects });
    const items = this.inspection?.items ?? [];
    const exact = items.find((item) => item.start === start && item.end === end);
    const item = exact ?? items.find((each) => each.start >= start && each.start < end);
    this.choose(item ?? this.itemAt(this.perl, start), this.javaScript);
  }

  private linking(view: EditorView): Extension {
    const other = (): EditorView => (view === this.perl ? this.javaScript : this.perl);
    const command = (key: string, action: () => void): { key: string; run: () => boolean } => ({
      key,
      run: () => (action(), true),
    });
    return [
      EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
        if (docChanged) this.inspection = this.chosen = this.hovered = undefined;
        else if (selectionSet && transactions.some((each) => each.isUserEvent("select")))
          this.choose(this.itemAt(view, state.selection.main.from), other());
      }),
      Prec.high(
        keymap.of([
          command("Alt-ArrowUp", () =>
            this.choose(this.inspection?.items[this.chosen?.parent ?? -1] ?? this.chosen, other()),
          ),
          command("Alt-Enter", () => this.cross(other())),
        ]),
      ),
      Prec.low(keymap.of([command("Escape", () => this.choose(undefined))])),
      EditorView.domEventHandlers({
        mousemove: (event) => this.hover(this.itemAt(view, view.posAtCoords(event) ?? -1)),
        mouseleave: () => this.hover(undefined),
      }),
    ];
  }

  private cross(to: EditorView): void {
    const [span] = this.chosen ? this.spansIn(to, this.chosen) : [];
    to.focus();
    if (span) to.dispatch({ selection: { anchor: span.start }, scrollIntoView: true });
  }

  /** The smallest piece that holds a position, or failing that one that ends there. */
  private itemAt(view: EditorView, position: number): Item | undefined {
    let [best, size]: [Item | undefined, number] = [undefined, Infinity];
    const isAtEnd = !/\S/.test(view.state.sliceDoc(position, position + 1));
    for (const item of this.inspection?.items ?? [])
      for (const { start, end } of view === this.perl ? [item] : item.generated) {
        const holds = start <= position && (position < end || (isAtEnd && position === end));
        if (holds && end - start <= size) [best, size] = [item, end - start];
      }
    return best;
  }

  /** An expression with no JavaScript of its own is part of that of the code around it. */
  private counterpart(item: Item): Span[] {
    const { items } = this.inspection!;
    while (item.generated.length === 0 && !item.isStatement && item.parent >= 0)
      item = items[item.parent];
    return item.generated.filter(({ start, end }) => end > start);
  }

  private spansIn(view: EditorView, item: Item): Span[] {
    return view === this.perl ? [item] : this.counterpart(item);
  }

  private highlight(name: "hovered" | "selected", item: Item | undefined): void {
    for (const view of [this.perl, this.javaScript]) {
      const spans = item ? this.spansIn(view, item) : [];
      view.dispatch({ effects: layers[name].set(spans.map((span) => marked(name, span))) });
    }
  }

  private hover(item: Item | undefined): void {
    const expression = item?.isStatement && !item.context ? undefined : item;
    if (expression !== this.hovered) this.highlight("hovered", (this.hovered = expression));
  }

  private choose(item: Item | undefined, follower?: EditorView): void {
    this.highlight("selected", (this.chosen = item));
    const details = byId("details");
    const hadFocus = details.contains(document.activeElement);
    const actions = { goTo: (span: Span) => this.goTo(span), linkTo: this.options.linkTo };
    details.replaceChildren(item ? explanation(this.inspection!, item, actions) : invitation());
    details.scrollTop = 0;
    if (hadFocus) details.focus();
    const [span] = item && follower ? this.spansIn(follower, item) : [];
    if (span) follower!.dispatch({ effects: EditorView.scrollIntoView(span.start) });
  }
}
