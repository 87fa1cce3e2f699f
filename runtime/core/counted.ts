import type { Scalar } from "./scalar.ts";
import type { Stash } from "./stash.ts";
import { state } from "./state.ts";

/** Anything with owners. Every value that is an object is one, so `typeof` decides who is counted. */
export abstract class Counted {
  /** The number of owners. Whoever creates the object is the first. */
  declare owners: number;

  // A constructor here would see every class, which makes its stores slow. So the defaults are on
  // the prototypes, and the classes that are made often set their own fields.
  static {
    this.prototype.owners = 1;
    Object.setPrototypeOf(this.prototype, null);
  }

  /** Called when the last owner lets go. */
  free(): void {}
}

export type ReferentKind =
  | "SCALAR"
  | "REF"
  | "VSTRING"
  | "LVALUE"
  | "ARRAY"
  | "HASH"
  | "CODE"
  | "GLOB"
  | "IO"
  | "FORMAT"
  | "OBJECT"
  | "REGEXP";

/** What few referents need, kept out of the rest. */
export interface Identity {
  address: number;
  weakCells: Set<Scalar> | undefined;
  /** Run when the referent is freed, as field hashes need. */
  onFree: (() => void)[] | undefined;
}

/** A count that releases never bring to zero. */
export const IMMORTAL = 1 << 29;

/** Low enough to be a small integer, which is quick to compare and to use as the key of a hash. */
let lastAddress = 0x1000000;

/** Filled in by `bless`, so that a program without objects carries no destructor logic. */
export const destructor: {
  run: ((object: Referent) => void) | undefined;
  /** Whether an object lives on in another thread. */
  isSpared?: (object: Referent) => boolean;
} = { run: undefined };

const MAX_FREE_DEPTH = 200;
let freeDepth = 0;
const postponed: Referent[] = [];

/** The target of a reference. As a value, it is the reference. */
export abstract class Referent implements Counted {
  declare owners: number;
  /** The class that it is blessed into. */
  declare stash: Stash | undefined;
  declare identity: Identity | undefined;

  // A failing `instanceof` visits each prototype in turn, and one is made on nearly every element
  // that is read. So the chains are kept short: this class has no parent, not even `Object`.
  static {
    this.prototype.owners = 1;
    Object.setPrototypeOf(this.prototype, null);
  }

  /** What `ref` gives when it is not blessed. */
  abstract kind(): ReferentKind;

  /** Lets go of all that it owns. The contents stay readable. */
  abstract releaseContents(): void;

  identify(): Identity {
    return (this.identity ??= {
      address: (lastAddress += 8),
      weakCells: undefined,
      onFree: undefined,
    });
  }

  address(): number {
    return this.identify().address;
  }

  free(): void {
    if (!state.counts) return;
    if (this.stash !== undefined) {
      this.owners = 1;
      destructor.run?.(this);
      // DESTROY may have stored the object somewhere.
      if (--this.owners > 0) return;
    }
    this.owners = IMMORTAL;
    if (this.identity !== undefined) forget(this.identity);
    // A long linked list must not overflow the stack.
    if (freeDepth >= MAX_FREE_DEPTH) {
      postponed.push(this);
      return;
    }
    const depth = freeDepth++;
    try {
      this.releaseContents();
      if (depth === 0) while (postponed.length > 0) postponed.pop()!.releaseContents();
    } finally {
      freeDepth = depth;
    }
  }
}

function forget(identity: Identity): void {
  identity.weakCells?.forEach((cell) => cell.clearWeak());
  identity.weakCells = undefined;
  identity.onFree?.forEach((action) => action());
}
