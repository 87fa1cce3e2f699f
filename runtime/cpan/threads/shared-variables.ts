// What threads needs of threads::shared, which fills this in when it is loaded.
import type { Referent } from "../../core/index.ts";
import type { Address } from "./heap.ts";

export interface SharedVariables {
  /** The address of a shared variable, which stays alive until `receive` is told that it is the last. Undefined for any other. */
  holdForCrossing(referent: Referent): Address | undefined;
  receive(address: Address, isLast: boolean): Referent;
  /** A new thread has a copy of every reference that this one has: 1 counts those, and -1 undoes that. */
  countReferences(change: 1 | -1): void;
}

export const sharedVariables: { current?: SharedVariables } = {};
