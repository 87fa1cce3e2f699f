// `Dump`: Perl data to YAML.
import {
  callCode,
  Code,
  encodeUtf8,
  Glob,
  GlobValue,
  isDual,
  isNumberText,
  keep,
  LIST,
  num,
  PerlArray,
  PerlHash,
  Referent,
  ScalarRef,
  type Slot,
  str,
  subFor,
  type Value,
  valueOf,
} from "../../core/index.ts";
import { isBooleanItself, slotAt, sortedKeys } from "../../native/containers.ts";
import { patternOf } from "../../regex/qr.ts";
import { tied } from "../../tie/tie.ts";
import { Emitter, type Item } from "./emitter.ts";
import { booleanClass, isOn, option, PERL_TAGS, version } from "./options.ts";

/** A string with a line break is written as a block if it has more bytes than this. */
const LONGEST_QUOTED = 30;

const RESERVED = /^(?:|~|true|false|null)$/;

function tagOf(kind: string, { stash }: Referent): string {
  return stash === undefined ? PERL_TAGS + kind : `${PERL_TAGS}${kind}:${stash.name}`;
}

function callHelper(name: string, argument: Value): Value {
  return keep(callCode(subFor(option(name)), [argument], LIST)[0]);
}

/** Describes the data of one document. */
class Describer {
  /** In the order in which they were met, which is that of their anchors. */
  private readonly seen = new Map<object, { item: Item; aliases: { value?: string }[] }>();
  private readonly booleanClass = booleanClass();
  private readonly quotesNumbers = isOn("QuoteNumericStrings");
  private readonly knowsAllBooleans = version() >= 0.89;

  document(root: Slot): Item {
    const item = this.item(root);
    let count = 0;
    for (const { item: target, aliases } of this.seen.values()) {
      if (aliases.length > 0) target.anchor = `${++count}`;
      for (const alias of aliases) alias.value = target.anchor;
    }
    return item;
  }

  private item(slot: Slot): Item {
    const value = valueOf(slot);
    if (value instanceof GlobValue) return this.glob(value.glob);
    if (value instanceof Referent) return this.reference(value);
    if (typeof value === "boolean" && (this.knowsAllBooleans || isBooleanItself(slot)))
      return { kind: "plain", value: `${value}` };
    return this.scalar(value, undefined);
  }

  private scalar(value: Value, tag: string | undefined): Item {
    if (value === undefined) return { kind: "plain", value: "~", tag };
    const chars = str(value);
    const isNumber = typeof value === "object" ? isDual(value) : typeof value !== "string";
    const passesForNumber = this.quotesNumbers && !isNumber && !(value instanceof Referent);
    if (RESERVED.test(chars) || (passesForNumber && isNumberText(chars)))
      return { kind: "single", value: chars, tag };
    if (!/^[^\0\n]*\n/.test(chars)) return { kind: "plain", value: chars, tag };
    const kind = encodeUtf8(chars).length > LONGEST_QUOTED ? "literal" : "double";
    return { kind, value: chars, tag };
  }

  /** An alias if it has been met before. */
  private collection(
    identity: object,
    kind: "sequence" | "mapping",
    tag: string | undefined,
    fill: (children: Item[]) => void,
  ): Item {
    const known = this.seen.get(identity);
    const children: Item[] = [];
    const item: Item = known === undefined ? { kind, children, tag } : { kind: "alias" };
    known?.aliases.push(item);
    if (known !== undefined) return item;
    this.seen.set(identity, { item, aliases: [] });
    fill(children);
    return item;
  }

  private addPairs(hash: PerlHash, children: Item[]): void {
    // The real module goes through a hash twice, which a tie can tell.
    if (tied(hash) !== undefined) hash.keys();
    for (const key of sortedKeys(hash)) children.push(this.item(key), this.item(hash.slot(key)));
  }

  private glob(glob: Glob): Item {
    return this.collection(glob.slots, "mapping", `${PERL_TAGS}glob`, (children) =>
      this.addPairs(callHelper("glob2hash", glob) as PerlHash, children),
    );
  }

  private reference(target: Referent): Item {
    const { stash } = target;
    if (target instanceof PerlHash)
      return this.collection(target, "mapping", stash && tagOf("hash", target), (children) =>
        this.addPairs(target, children),
      );
    if (target instanceof PerlArray)
      return this.collection(target, "sequence", stash && tagOf("array", target), (children) => {
        for (let index = 0; index < target.length; index++)
          children.push(this.item(slotAt(target, index)));
      });
    if (target instanceof Code) return this.code(target);
    if (patternOf(target) !== undefined)
      return this.scalar(
        target,
        stash?.name === "Regexp" ? `${PERL_TAGS}regexp` : tagOf("regexp", target),
      );
    if (target instanceof ScalarRef && stash !== undefined) {
      if (stash.name === this.booleanClass) return { kind: "plain", value: `${num(target) !== 0}` };
      return this.scalar(target.cell.get(), tagOf("scalar", target));
    }
    if (!(target instanceof ScalarRef || target instanceof Glob))
      return this.scalar(str(target), undefined);
    return this.collection(target, "mapping", `${PERL_TAGS}ref`, (children) => {
      const inner = target instanceof Glob ? this.glob(target) : this.item(target.cell);
      children.push({ kind: "plain", value: "=" }, inner);
    });
  }

  private code(code: Code): Item {
    const wantsSource = isOn("UseCode") || isOn("DumpCode");
    const source = wantsSource ? callHelper("coderef2text", code) : undefined;
    const tag = tagOf("code", code);
    if (source === undefined) return { kind: "single", value: '{ "DUMMY" }', tag };
    return { kind: "literal", value: str(source), tag };
  }
}

export function dump(documents: readonly Slot[]): string {
  const indent = option("Indent");
  const emitter = new Emitter(typeof indent === "number" || isDual(indent) ? num(indent) : 2);
  booleanClass();
  for (const document of documents) emitter.document(new Describer().document(document));
  return encodeUtf8(emitter.finish());
}
