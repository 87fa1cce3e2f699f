// Tokens to a tree for each document.
import { type Context, Problem } from "./cursor.ts";
import { type Kind, type Token, Tokens } from "./tokens.ts";

export const STANDARD_TAGS = "tag:yaml.org,2002:";

export interface Node {
  readonly kind: "plain" | "string" | "alias" | "sequence" | "mapping";
  readonly value: string;
  /** The items of a sequence, or the keys and values of a mapping in turn. */
  readonly children: readonly Node[];
  anchor: string | undefined;
  tag: string | undefined;
}

const NO_CHILDREN: readonly Node[] = [];

function node(kind: Node["kind"], value: string, children: readonly Node[] = NO_CHILDREN): Node {
  return { kind, value, children, anchor: undefined, tag: undefined };
}

function empty(): Node {
  return node("plain", "");
}

/** Where a node stands. As a block mapping's key or value, a sequence need not be indented. */
type Setting = "flow" | "block" | "block mapping";

export class Parser {
  private readonly tokens: Tokens;
  private handles = new Map<string, string>();
  private isFirst = true;

  constructor(text: string) {
    this.tokens = new Tokens(text);
  }

  private sees(kinds: readonly Kind[]): boolean {
    return kinds.includes(this.tokens.peek().kind);
  }

  private takes(kind: Kind): boolean {
    return this.tokens.peek().kind === kind && this.tokens.next() !== undefined;
  }

  private refuse(problem: string, context?: Context): never {
    throw new Problem(problem, this.tokens.peek().start, context);
  }

  /** Undefined after the last one. */
  document(): Node | undefined {
    const { isFirst } = this;
    this.isFirst = false;
    while (!isFirst && this.takes("..."));
    if (this.sees(["end"])) return undefined;
    const isBare = isFirst && !this.sees(["directive", "---"]);
    this.directives();
    if (!isBare && !this.takes("---")) this.refuse("did not find expected <document start>");
    const root = this.nodeUnless(isBare ? [] : ["directive", "---", "...", "end"], "block");
    this.takes("...");
    return root;
  }

  private directives(): void {
    const stated = new Map<string, string>();
    for (; this.sees(["directive"]); this.tokens.next()) {
      const { handle, value } = this.tokens.peek();
      if (stated.has(handle)) this.refuse(`found duplicate %${handle ? "TAG" : "YAML"} directive`);
      if (handle === "" && value !== "1.1" && value !== "1.2")
        this.refuse("found incompatible YAML document");
      stated.set(handle, value);
    }
    this.handles = new Map([["!", "!"], ["!!", STANDARD_TAGS], ...stated, ["", ""]]);
  }

  /** An empty node if one of `closers` comes first. */
  private nodeUnless(closers: readonly Kind[], setting: Setting): Node {
    return this.sees(closers) ? empty() : this.node(setting);
  }

  private node(setting: Setting): Node {
    const { tokens } = this;
    const { kind, start } = tokens.peek();
    if (kind === "alias") return node(kind, tokens.next().value);
    let anchor = kind === "anchor" ? tokens.next().value : undefined;
    const tag = tokens.peek().kind === "tag" ? tokens.next() : undefined;
    if (tag !== undefined && this.sees(["anchor"])) anchor ??= tokens.next().value;
    const fullTag = tag && this.resolve(tag, start);
    const content = this.content(setting) ?? (anchor || tag ? empty() : undefined);
    if (content === undefined)
      this.refuse("did not find expected node content", [
        `while parsing a ${setting === "flow" ? "flow" : "block"} node`,
        start,
      ]);
    content.anchor = anchor;
    content.tag = fullTag;
    return content;
  }

  private resolve({ handle, value, start }: Token, startOfNode: number): string {
    const prefix = this.handles.get(handle);
    if (prefix !== undefined) return prefix + value;
    throw new Problem("found undefined tag handle", start, ["while parsing a node", startOfNode]);
  }

  private content(setting: Setting): Node | undefined {
    const { kind, start } = this.tokens.peek();
    if (kind === "plain" || kind === "string") return node(kind, this.tokens.next().value);
    if (this.takes("[")) return node("sequence", "", this.flowSequence(start));
    if (this.takes("{")) return node("mapping", "", this.flowMapping(start));
    if (setting === "flow") return undefined;
    if (this.takes("mapping")) return node("mapping", "", this.blockMapping(start));
    if (kind === "-" && setting === "block mapping")
      return node("sequence", "", this.entries(["-", "?", ":", "dedent"]));
    if (!this.takes("sequence")) return undefined;
    const items = this.entries(["-", "dedent"]);
    if (!this.takes("dedent"))
      this.refuse("did not find expected '-' indicator", [
        "while parsing a block collection",
        start,
      ]);
    return node("sequence", "", items);
  }

  private entries(closers: readonly Kind[]): Node[] {
    const items: Node[] = [];
    while (this.takes("-")) items.push(this.nodeUnless(closers, "block"));
    return items;
  }

  private blockMapping(start: number): Node[] {
    const closers: Kind[] = ["?", ":", "dedent"];
    const pairs: Node[] = [];
    while (this.takes("?")) {
      pairs.push(this.nodeUnless(closers, "block mapping"));
      pairs.push(this.takes(":") ? this.nodeUnless(closers, "block mapping") : empty());
    }
    if (!this.takes("dedent"))
      this.refuse("did not find expected key", ["while parsing a block mapping", start]);
    return pairs;
  }

  /** Reads a comma if one is due, and says whether an entry follows. */
  private goesOn(closer: "]" | "}", isFirst: boolean, start: number): boolean {
    if (this.takes(closer)) return false;
    if (!isFirst && !this.takes(","))
      this.refuse(`did not find expected ',' or '${closer}'`, [
        `while parsing a flow ${closer === "]" ? "sequence" : "mapping"}`,
        start,
      ]);
    return !this.takes(closer);
  }

  private flowPair(closer: Kind): Node[] {
    const key = this.nodeUnless([":", ",", closer], "flow");
    return [key, this.takes(":") ? this.nodeUnless([",", closer], "flow") : empty()];
  }

  private flowSequence(start: number): Node[] {
    const items: Node[] = [];
    while (this.goesOn("]", items.length === 0, start))
      items.push(this.takes("?") ? node("mapping", "", this.flowPair("]")) : this.node("flow"));
    return items;
  }

  private flowMapping(start: number): Node[] {
    const pairs: Node[] = [];
    while (this.goesOn("}", pairs.length === 0, start))
      pairs.push(...(this.takes("?") ? this.flowPair("}") : [this.node("flow"), empty()]));
    return pairs;
  }
}
