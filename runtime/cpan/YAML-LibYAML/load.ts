// `Load`: YAML to Perl data.
import {
  blessInto,
  callCode,
  decodeUtf8,
  decodeUtf8At,
  encodeUtf8,
  fail,
  globNamed,
  isAscii,
  isNumberText,
  keep,
  newArray,
  newHash,
  newScalarRef,
  Numeral,
  numeric,
  type PerlArray,
  type PerlHash,
  Referent,
  SCALAR,
  Scalar,
  type Slot,
  stashNamed,
  str,
  subIn,
  Text,
  utf8SequenceLength,
  type Value,
  valueOf,
} from "../../core/index.ts";
import { booleanItself } from "../../native/containers.ts";
import { octetsOf } from "../../native/octets.ts";
import { fromWideUnits } from "../../native/byte-order.ts";
import { markAt, Problem } from "./cursor.ts";
import { booleanClass, isOn, PERL_TAGS, version } from "./options.ts";
import { type Node, Parser, STANDARD_TAGS } from "./parser.ts";

const FORBIDDEN = /[^\t\n\r -~\x85\xa0-\ufffd]/;

function usedAsNumber(digits: string): Numeral {
  const numeral = new Numeral(0, digits);
  numeric(numeral);
  return numeral;
}

function isNull(value: string): boolean {
  return value === "" || value === "~" || value === "null";
}

/** Builds the data of one document. An alias shares the very variable of its anchor. */
class Builder {
  private readonly anchors = new Map<string, Scalar>();
  private readonly booleanClass: string | undefined;
  private readonly mayBless = isOn("LoadBlessed");
  private readonly forbidsDuplicates = isOn("ForbidDuplicateKeys");
  private readonly copiesBooleans = version() >= 0.902;

  constructor(classOfBooleans: string | undefined) {
    this.booleanClass = classOfBooleans;
  }

  build(node: Node): Slot {
    const { kind, tag, value } = node;
    if (kind === "alias")
      return this.anchors.get(value) ?? fail(`YAML::XS Error: No anchor for alias '${value}'`);
    if (kind === "sequence") return this.sequence(node, newArray());
    if (kind === "mapping")
      return tag === `${PERL_TAGS}ref` ? this.reference(node) : this.mapping(node, newHash());
    return this.anchored(node, tag === undefined ? this.scalar(node) : this.tagged(node, tag));
  }

  private anchored({ anchor }: Node, slot: Slot): Slot {
    if (anchor === undefined) return slot;
    const cell = slot instanceof Scalar ? slot : new Scalar(slot);
    this.anchors.set(anchor, cell);
    return cell;
  }

  private sequence(node: Node, array: PerlArray): Slot {
    const slot = this.anchored(node, array);
    for (const child of node.children) {
      const item = this.build(child);
      if (item instanceof Scalar) array.alias(array.length, item);
      else array.push(item);
    }
    this.classify(array, node.tag, "array", "seq");
    return slot;
  }

  private mapping(node: Node, hash: PerlHash): Slot {
    const slot = this.anchored(node, hash);
    for (let at = 0; at < node.children.length; at += 2) {
      const key = valueOf(this.build(node.children[at]));
      const value = this.build(node.children[at + 1]);
      if (hash.exists(key ?? "")) {
        if (this.forbidsDuplicates) throw new Problem(`Duplicate key '${str(key)}'`);
        // The old value may be a variable that an alias shares.
        hash.delete(key ?? "");
      }
      if (value instanceof Scalar) hash.alias(key, value);
      else hash.set(key, value);
    }
    if (node.tag !== `${PERL_TAGS}glob`) this.classify(hash, node.tag, "hash", "map");
    return slot;
  }

  private classify(target: Referent, tag: string | undefined, kind: string, usual: string): void {
    if (tag === undefined || tag === PERL_TAGS + kind || tag === STANDARD_TAGS + usual) return;
    const className = classIn(tag, kind);
    if (className === undefined) throw new Problem(`bad tag found for ${kind}: '${tag}'`);
    this.bless(target, className);
  }

  private bless(target: Value, className: string | undefined): Value {
    if (!this.mayBless || className === undefined || !(target instanceof Referent)) return target;
    return blessInto(target, stashNamed(className || "main"));
  }

  /** `!!perl/ref { =: value }` */
  private reference(node: Node): Slot {
    const reference = newScalarRef();
    const slot = this.anchored(node, reference);
    if (node.children.length !== 2) fail("YAML::XS Error: Expected end of node");
    this.build(node.children[0]);
    reference.cell.set(valueOf(this.build(node.children[1])));
    return slot;
  }

  private scalar({ kind, value }: Node): Slot {
    if (kind === "plain") {
      if (isNull(value)) return undefined;
      if (value === "true" || value === "false") return this.boolean(value === "true");
      if (isNumberText(value)) return usedAsNumber(value);
    }
    return isAscii(value) ? value : new Text(value);
  }

  private boolean(isTrue: boolean): Slot {
    if (this.booleanClass !== undefined)
      return blessInto(newScalarRef(Number(isTrue)), stashNamed(this.booleanClass));
    return this.copiesBooleans ? isTrue : booleanItself(isTrue);
  }

  private tagged({ value }: Node, tag: string): Value {
    if (tag === `${STANDARD_TAGS}str`) return isAscii(value) ? value : new Text(value);
    if (tag === `${STANDARD_TAGS}null` && isNull(value)) return undefined;
    if (tag === `${STANDARD_TAGS}int` || tag === `${STANDARD_TAGS}float`) {
      if (isNumberText(value)) return usedAsNumber(value);
      throw new Problem(`Invalid content found for !!int tag: '${tag}'`);
    }
    if (tag.startsWith(`${PERL_TAGS}regexp`))
      return this.bless(compileWith("__qr_loader", value), classIn(tag, "regexp"));
    if (tag.startsWith(`${PERL_TAGS}code`)) {
      const source = isOn("UseCode") || isOn("LoadCode") ? value : "{}";
      return this.bless(compileWith("__code_loader", source), classIn(tag, "code"));
    }
    const className =
      classIn(tag, "scalar") ?? fail(`YAML::XS Error: bad tag found for scalar: '${tag}'`);
    return this.mayBless ? this.bless(newScalarRef(encodeUtf8(value)), className) : new Text(value);
  }
}

/** The class of `!Class` or `!!perl/kind:Class`. */
function classIn(tag: string, kind: string): string | undefined {
  if (tag.startsWith("!")) return tag.slice(1);
  const prefix = `${PERL_TAGS}${kind}:`;
  return tag.startsWith(prefix) && tag !== prefix ? tag.slice(prefix.length) : undefined;
}

function compileWith(sub: string, source: string): Value {
  return keep(callCode(subIn(globNamed(`YAML::XS::${sub}`)), [new Text(source)], SCALAR));
}

function describeMalformed(octets: string): string {
  let at = 0;
  while (decodeUtf8At(octets, at) !== undefined) at += utf8SequenceLength(octets.charCodeAt(at));
  const lead = octets.charCodeAt(at);
  if (lead < 0xc0 || lead >= 0xf8) return "invalid leading UTF-8 octet";
  const rest = octets.slice(at + 1, at + Math.max(utf8SequenceLength(lead), 2));
  if (at + Math.max(utf8SequenceLength(lead), 2) > octets.length)
    return "incomplete UTF-8 octet sequence";
  return /[^\x80-\xbf]/.test(rest)
    ? "invalid trailing UTF-8 octet"
    : "invalid length of a UTF-8 sequence";
}

function textOf(octets: string): string {
  const isUtf16 = /^(\xff\xfe|\xfe\xff)/.test(octets);
  const chars = isUtf16 ? fromWideUnits(octets, 2, octets[0] === "\xff") : decodeUtf8(octets);
  if (chars === undefined) throw new Problem(describeMalformed(octets));
  if (FORBIDDEN.test(chars)) throw new Problem("control characters are not allowed");
  return chars.replace(/^\ufeff/, "").replace(/\r\n?|\x85/g, "\n");
}

function describe({ problem, at, context }: Problem, text: string, document: number): string {
  const place = (offset: number): string => {
    const { line, column } = markAt(text, offset);
    return `line: ${line}, column: ${column}`;
  };
  return (
    `YAML::XS::Load Error: The problem:\n\n    ${problem}\n\n` +
    `was found at document: ${document}${at > 0 ? `, ${place(at)}` : ""}\n` +
    (context === undefined ? "" : `${context[0]} at ${place(context[1])}\n`)
  );
}

export function load(yaml: Value): Value[] {
  const classOfBooleans = booleanClass();
  const octets = octetsOf(yaml, "Wide character in YAML::XS::Load()");
  const documents: Value[] = [];
  let text = "";
  try {
    const parser = new Parser((text = textOf(octets)));
    for (let root; (root = parser.document()) !== undefined;)
      documents.push(valueOf(new Builder(classOfBooleans).build(root)));
    return documents;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return fail(describe(error, text, documents.length + 1));
  }
}
