// Carries a thread's return values, or its error, to the thread that joins it: a deep copy, by way of JSON.
import {
  blessInto,
  Code,
  Dual,
  fail,
  findGlob,
  Glob,
  GlobValue,
  globNamed,
  newArray,
  newHash,
  newScalarRef,
  type Numeric,
  PerlArray,
  PerlHash,
  type PerlString,
  Referent,
  Scalar,
  ScalarRef,
  type Slot,
  stashNamed,
  stringify,
  Text,
  text,
  type Value,
  valueOf,
} from "../../core/index.ts";
import { slotAt } from "../../native/containers.ts";
import { pattern } from "../../regex/pattern.ts";
import { patternOf, qr } from "../../regex/qr.ts";
import { attach, tied } from "../../tie/tie.ts";
import { sharedVariables } from "./shared-variables.ts";

/** A plain string or boolean is itself, and undef is null. A reference is an index of `Packed.nodes`. */
type Item =
  | null
  | boolean
  | string
  | [kind: "number" | "integer" | "text" | "glob", text: string]
  | [kind: "dual", number: Item, string: Item]
  | [kind: "strong" | "weak", node: number];

interface Node {
  kind: "scalar" | "array" | "hash" | "pattern" | "sub" | "glob" | "shared";
  className?: string;
  items: Item[];
  /** The object to which it is tied. */
  tie?: Item;
}

interface Packed {
  items: Item[];
  nodes: Node[];
  /** The first thing met that exists only in the thread that made it. */
  stranded?: string;
}

class Packer {
  readonly packed: Packed = { items: [], nodes: [] };
  private readonly indexes = new Map<Referent, number>();

  item(slot: Slot): Item {
    const value = valueOf(slot);
    if (value === undefined) return null;
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number") return ["number", Object.is(value, -0) ? "-0" : String(value)];
    if (typeof value === "bigint") return ["integer", String(value)];
    if (value instanceof Text) return ["text", value.chars];
    if (value instanceof Dual) return ["dual", this.item(value.number), this.item(value.string)];
    if (value instanceof GlobValue) return ["glob", this.nameOfGlob(value.glob)];
    if (!(value instanceof Referent)) return this.item(stringify(value));
    if (!this.indexes.has(value)) this.indexes.set(value, this.indexes.size);
    const isWeak = slot instanceof Scalar && slot.extras?.weak;
    return [isWeak ? "weak" : "strong", this.indexes.get(value)!];
  }

  /** Describes the referents met so far, and those that they lead to. */
  finish(): Packed {
    for (const referent of this.indexes.keys())
      this.packed.nodes.push({ ...this.node(referent), className: referent.stash?.name });
    return this.packed;
  }

  private node(referent: Referent): Node {
    const shared = sharedVariables.current?.holdForCrossing(referent);
    if (shared !== undefined) return { kind: "shared", items: [this.item(shared)] };
    const regex = patternOf(referent);
    if (regex) return { kind: "pattern", items: [this.item(regex.source), regex.modifierLetters] };
    if (referent instanceof ScalarRef) return { kind: "scalar", items: [this.item(referent.cell)] };
    if (referent instanceof PerlArray || referent instanceof PerlHash)
      return this.container(referent);
    if (referent instanceof Glob) return { kind: "glob", items: [this.nameOfGlob(referent)] };
    if (referent instanceof Code && findGlob(referent.fullName)?.code === referent)
      return { kind: "sub", items: [referent.fullName] };
    this.packed.stranded ??= referent instanceof Code ? "an anonymous sub" : "a file handle";
    return { kind: "scalar", items: [null] };
  }

  private container(container: PerlArray | PerlHash): Node {
    const kind = container instanceof PerlArray ? "array" : "hash";
    const tie = tied(container);
    if (tie !== undefined) return { kind, items: [], tie: this.item(tie) };
    const slots =
      container instanceof PerlArray
        ? Array.from({ length: container.length }, (_, index) => slotAt(container, index))
        : container.keys().flatMap((key) => [key, container.slot(key)]);
    return { kind, items: slots.map((slot) => this.item(slot)) };
  }

  private nameOfGlob(glob: Glob): string {
    if (findGlob(glob.fullName)?.slots !== glob.slots) this.packed.stranded ??= "a file handle";
    return glob.fullName;
  }
}

export function pack(values: readonly Value[]): Text {
  const packer = new Packer();
  packer.packed.items = values.map((value) => packer.item(value));
  return text(JSON.stringify(packer.finish()));
}

class Unpacker {
  private readonly referents: Referent[];
  private readonly weakCells: Scalar[] = [];

  constructor(
    nodes: readonly Node[],
    private readonly isLast: boolean,
  ) {
    this.referents = nodes.map((node) => {
      const made = this.make(node);
      return node.className === undefined ? made : blessInto(made, stashNamed(node.className));
    });
    nodes.forEach((node, index) => this.fill(this.referents[index], node));
    for (const cell of this.weakCells) cell.weaken();
  }

  value(item: Item): Value {
    if (!Array.isArray(item)) return item ?? undefined;
    switch (item[0]) {
      case "number":
        return Number(item[1]);
      case "integer":
        return BigInt(item[1]);
      case "text":
        return text(item[1]);
      case "glob":
        return globNamed(item[1]).value();
      case "dual":
        return new Dual(this.value(item[1]) as Numeric, this.value(item[2]) as PerlString);
      default:
        return this.referents[item[1]];
    }
  }

  private make({ kind, items: [first, second] }: Node): Referent {
    switch (kind) {
      case "scalar":
        return newScalarRef();
      case "array":
        return newArray();
      case "hash":
        return newHash();
      case "pattern":
        return qr(pattern(this.value(first) as PerlString, second as string));
      case "glob":
        return globNamed(first as string);
      case "sub":
        return findGlob(first as string)?.code ?? refuse(`&${first}, which only it has defined`);
      case "shared":
        return (
          sharedVariables.current?.receive(this.value(first) as number, this.isLast) ??
          refuse(UNLOADED)
        );
    }
  }

  private fill(referent: Referent, { kind, items, tie }: Node): void {
    const store = (cell: Scalar, item: Item): void => {
      cell.set(this.value(item));
      if (Array.isArray(item) && item[0] === "weak") this.weakCells.push(cell);
    };
    if (tie !== undefined) attach(referent as PerlArray | PerlHash, this.value(tie) as Referent);
    else if (kind === "scalar") store((referent as ScalarRef).cell, items[0]);
    else if (kind === "array")
      items.forEach((item, index) => store((referent as PerlArray).cell(index), item));
    else if (kind === "hash")
      for (let at = 0; at < items.length; at += 2)
        store((referent as PerlHash).cell(this.value(items[at])), items[at + 1]);
  }
}

const UNLOADED = "a shared variable, and this one has not loaded threads::shared";

function refuse(what: string): never {
  return fail(`Returning this from a thread is not supported by pl2js: ${what}`);
}

/** `isLast` says that it will not be unpacked again. */
export function unpack(json: Text, isLast: boolean): Value[] {
  const { items, nodes, stranded } = JSON.parse(json.chars) as Packed;
  if (stranded !== undefined) refuse(stranded);
  const unpacker = new Unpacker(nodes, isLast);
  return items.map((item) => unpacker.value(item));
}
