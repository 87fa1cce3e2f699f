// What the inspector shows, as plain data: both texts, and the pieces of Perl with what is known of each.
// The pages read this too, so it imports nothing.

/** Offsets into a text, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

export interface Token extends Span {
  kind: "keyword" | "string" | "number" | "comment" | "variable" | "regex";
}

export interface Code {
  text: string;
  /** In order, and none overlaps another. */
  tokens: Token[];
}

export const CONTEXT_NAMES = {
  list: "list context",
  scalar: "scalar context",
  boolean: "boolean (scalar) context",
  void: "void context",
  caller: "the caller's context",
  none: "not evaluated",
};

export interface AliasingNote {
  answer: "can" | "cannot" | "unknown";
  text: string;
  /** The code that decides it, and what that code does. */
  place?: Span & { line: number };
  reason: string;
}

/** An expression, a statement, or the name in a declaration. */
export interface Item extends Span {
  line: number;
  endLine: number;
  /** The index of the item around it; -1 for none. */
  parent: number;
  context?: keyof typeof CONTEXT_NAMES;
  /** Where its label goes in the text. Only one whose value depends on its context has a label. */
  labelAt?: number;
  isStatement?: boolean;
  isCell?: boolean;
  notes: string[];
  /** Its text with the parentheses that precedence implies, if that adds any. */
  grouping?: string;
  aliasing?: AliasingNote;
  /** The JavaScript that it became: first where it runs, then what was set up for it elsewhere. */
  generated: Span[];
}

export interface Heading {
  kind: "package" | "sub";
  name: string;
  start: number;
}

export interface Inspection {
  file: string;
  perl: Code;
  javaScript: Code;
  /** By their starts, enclosing ones first. */
  items: Item[];
  outline: Heading[];
}

/** The start of a piece of code, on one line. */
export function excerpt(text: string, { start, end }: Span, width: number = 60): string {
  const code = text.slice(start, Math.min(end, start + width * 4)).replace(/\s+/g, " ");
  const characters = [...code];
  const isCut = characters.length > width || end > start + width * 4;
  return isCut ? `${characters.slice(0, width).join("")}…` : code;
}
