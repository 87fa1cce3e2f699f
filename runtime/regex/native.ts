/** Translates a pattern tree to a JavaScript RegExp, where that is known to mean the same. */
import { type CharSet, charSource, classSource, isEmpty, overlaps } from "../unicode/charset.ts";
import { asciiClass } from "../unicode/posix.ts";
import { isAmbiguous, withoutInnerRepeat } from "./ambiguity.ts";
import { groupUnsetBy, hasGroup, singleChar, startsWithAnchor, widthOf } from "./analysis.ts";
import {
  type AnchorKind,
  type Group,
  type Look,
  type Node,
  type Repeat,
  type Tree,
  children,
  someNode,
} from "./tree.ts";

export interface Translation {
  source: string;
  /** Whether a leading `\G` was dropped, so that the RegExp must be sticky. */
  sticky: boolean;
  /** The RegExp's number for each of Perl's groups, if they differ. */
  groupNumbers: number[] | undefined;
  /** The number of the group that holds what follows `\K`, or 0. */
  keptGroup: number;
}

/** Thrown on meeting what only our engine does right. */
const UNTRANSLATABLE = /* @__PURE__ */ Symbol("untranslatable");

const ASCII_WORD = "[0-9A-Z\\x5fa-z]";

const ANCHORS: Record<Exclude<AnchorKind, "pos">, string> = {
  start: "^",
  end: "$",
  finalNewline: "(?=\\n?$)",
  // Spelt without an alternation, which would stop the host from scanning ahead for what follows.
  lineStart: "(?<![^\\n])(?!(?<=\\n)$)",
  lineEnd: "(?![^\\n])",
};

function need(condition: boolean): void {
  if (!condition) throw UNTRANSLATABLE;
}

function setSource(set: CharSet): string {
  return isEmpty(set) ? "(?:(?!))" : classSource(set);
}

function quantifier({ min, max, lazy }: Repeat): string {
  const bounds = `{${min},${max === Infinity ? "" : max}}`;
  return lazy ? `${bounds}?` : bounds;
}

function groupsIn(node: Node): number[] {
  const inner = children(node).flatMap(groupsIn);
  return node.type === "group" ? [node.index, ...inner] : inner;
}

/** The groups that every match of `node` gives a value, or, with `orUnsets`, leaves unset. */
function assignedBy(node: Node, orUnsets: boolean): number[] {
  if (node.type === "alternation" || (node.type === "look" && node.negated)) return [];
  if (node.type === "repeat" && node.min === 0 && !(orUnsets && groupUnsetBy(node))) return [];
  const inner = children(node).flatMap((child) => assignedBy(child, orUnsets));
  return node.type === "group" ? [node.index, ...inner] : inner;
}

function mayHaveCase(node: Node): boolean {
  const set = singleChar(node);
  if (set === undefined) return node.type === "backreference";
  return (
    set.source !== undefined || set.ranges.at(-1)! > 0x80 || overlaps(set, asciiClass("alpha"))
  );
}

class Translator {
  readonly groupNumbers = [0];
  keptGroup = 0;
  private groupCount = 0;
  /** The groups that are sure to be set here: a RegExp lets a reference to an unset one match. */
  private assigned: number[] = [];
  /** A RegExp matches lookbehind from right to left, which shows in groups and atomic parts. */
  private isBehind = false;

  constructor(
    private readonly groups: readonly Group[],
    private readonly isForAscii: boolean,
  ) {}

  /** `\K` and `\G` are translated only in the places that `isTop` and `leads` describe. */
  translate(node: Node, leads = false, isTop = false): string {
    switch (node.type) {
      case "char":
        return charSource(node.code);
      case "set":
        return setSource(node.set);
      case "sequence":
        return this.sequence(node.items, leads, isTop);
      case "alternation":
        return `(?:${node.branches.map((branch) => this.optional(branch, leads)).join("|")})`;
      case "group": {
        need(!this.isBehind && this.groupNumbers[node.index] === undefined);
        this.groupNumbers[node.index] = ++this.groupCount;
        const body = this.translate(node.body, leads);
        this.assigned = [...this.assigned, node.index];
        return `(${body})`;
      }
      case "repeat":
        return this.repeat(node);
      case "look":
        return this.look(node);
      case "atomic":
        return this.atomic(node.body, leads);
      case "anchor":
        need(node.kind !== "pos" || leads);
        return node.kind === "pos" ? "" : ANCHORS[node.kind];
      case "boundary": {
        const word = classSource(node.word);
        if (word === ASCII_WORD || this.isForAscii) return node.negated ? "\\B" : "\\b";
        const [afterWord, afterOther] = node.negated ? "=!" : "!=";
        return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
      }
      case "backreference":
        need(node.groups.length === 1 && this.assigned.includes(node.groups[0]));
        need(node.fold === undefined || !someNode(this.groups[node.groups[0]], mayHaveCase));
        return `(?:\\${this.groupNumbers[node.groups[0]]})`;
      case "verb":
        need(node.verb === "FAIL" && node.name === undefined);
        return "(?!)";
      default:
        throw UNTRANSLATABLE;
    }
  }

  private sequence(items: readonly Node[], leads: boolean, isTop: boolean): string {
    let source = "";
    for (const item of items) {
      if (item.type === "keep" && isTop && this.keptGroup === 0) {
        this.keptGroup = ++this.groupCount;
        source += "(";
      } else {
        source += this.translate(item, leads);
      }
      leads &&= item.type === "anchor" || item.type === "look";
    }
    return isTop && this.keptGroup > 0 ? `${source})` : source;
  }

  /** Translates what a match may go around, so that its groups cannot be counted on later. */
  private optional(node: Node, leads = false): string {
    const { assigned } = this;
    const source = this.translate(node, leads);
    this.assigned = assigned;
    return source;
  }

  private repeat(original: Repeat): string {
    const node = withoutInnerRepeat(original);
    if (singleChar(node.body) !== undefined) return this.translate(node.body) + quantifier(node);
    const mayBeEmpty = widthOf(node.body, this.groups).min === 0;
    if (node.max > 1) {
      // A RegExp refuses an empty pass, unsets the groups on each pass, and has no guard against
      // exponential backtracking.
      need(!mayBeEmpty || node.min === node.max);
      const assigned = assignedBy(node.body, true);
      need(groupsIn(node.body).every((group) => assigned.includes(group)));
      need(node.max !== Infinity || !isAmbiguous(node.body));
    }
    const body = node.min === 0 ? this.optional(node.body) : this.translate(node.body);
    if (mayBeEmpty && node.min === 0 && node.max === 1)
      return node.lazy ? `(?:|${body})` : `(?:${body}|)`;
    return `(?:${body})${quantifier(node)}`;
  }

  private look({ behind, negated, body }: Look): string {
    need(!negated || !hasGroup(body));
    const { isBehind } = this;
    this.isBehind = behind;
    const source = this.translate(body);
    this.isBehind = isBehind;
    return `(?${behind ? "<" : ""}${negated ? "!" : "="}${source})`;
  }

  private atomic(body: Node, leads: boolean): string {
    need(!this.isBehind);
    if (body.type === "repeat" && body.max === Infinity && !body.lazy && singleChar(body.body)) {
      return `${this.translate(body)}(?!${this.translate(body.body)})`;
    }
    // Nothing backtracks into a lookahead, and a reference then consumes what it matched.
    const group = ++this.groupCount;
    return `(?=(${this.translate(body, leads)}))(?:\\${group})`;
  }
}

/** The RegExp source for a tree, or undefined if it needs our engine. */
export function translate(
  { root, groups }: Tree,
  isForAscii: boolean = false,
): Translation | undefined {
  const translator = new Translator(groups, isForAscii);
  const sticky = startsWithAnchor(root, "pos");
  try {
    const source = translator.translate(root, sticky, true);
    const { groupNumbers, keptGroup } = translator;
    const renumbered = groupNumbers.some((number, index) => number !== index);
    return { source, sticky, groupNumbers: renumbered ? groupNumbers : undefined, keptGroup };
  } catch (error) {
    if (error === UNTRANSLATABLE) return undefined;
    throw error;
  }
}
