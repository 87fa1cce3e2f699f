// Subs that a call can answer for without running them in a frame ("frameless-calls").
import type { SubTraits } from "./code.ts";
import { mayOverloadHash } from "./elements.ts";
import { Field } from "./fields.ts";
import { PerlHash } from "./hash.ts";
import { keep } from "./lifetime.ts";
import { Scalar } from "./scalar.ts";
import type { Slot, Value } from "./values.ts";

/** A sub written in TypeScript, as a function of its one or two arguments. It needs no frame of its own. */
export type DirectSub = (first: Value, second: Value) => Value;

/** Tells the call to run the sub after all. */
export const NO_ANSWER = null;

/** A magic argument is left for the sub to read. */
function plain(slot: Slot): Value | typeof NO_ANSWER {
  if (!(slot instanceof Scalar)) return slot;
  return slot.extras?.magic === undefined ? slot.raw : NO_ANSWER;
}

/** What an accessor would give. One that finds no value may do something else, such as make it. */
function fieldOf(invocant: Slot, field: Field): Value | typeof NO_ANSWER {
  const object = plain(invocant);
  if (!(object instanceof PerlHash) || mayOverloadHash(object)) return NO_ANSWER;
  const place = field.placeIn(object);
  return place === 0 ? NO_ANSWER : (keep(plain(object.list[place]) ?? undefined) ?? NO_ANSWER);
}

export class Shortcut {
  private readonly field: Field | undefined;
  private readonly direct: DirectSub | undefined;
  private readonly result: Value;
  /** How many arguments it serves for. */
  private readonly count: number;

  constructor({ field, direct, result }: SubTraits) {
    this.field = field === undefined ? undefined : new Field(field);
    this.direct = direct;
    this.result = result;
    this.count = direct?.length ?? 1;
  }

  answer(count: number, first: Slot, second: Slot): Value | typeof NO_ANSWER {
    if (this.result !== undefined) return this.result;
    if (count !== this.count) return NO_ANSWER;
    if (this.field !== undefined) return fieldOf(first, this.field);
    const one = plain(first);
    const other = plain(second);
    return one === NO_ANSWER || other === NO_ANSWER ? NO_ANSWER : this.direct!(one, other);
  }
}

export function shortcutFor(traits: SubTraits): Shortcut | undefined {
  const hasOne = (traits.field ?? traits.direct ?? traits.result) !== undefined;
  return hasOne && !traits.lvalue ? new Shortcut(traits) : undefined;
}
