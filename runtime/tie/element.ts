import {
  magicCell,
  type PerlArray,
  type PerlHash,
  Referent,
  type Scalar,
  type Value,
} from "../core/index.ts";

/**
 * An alias for an element of a tied array or hash. As in perl, it calls FETCH only for the first read
 * after it was made or written to, and inside its own STORE it has the new value.
 */
export function tiedElement(container: PerlArray | PerlHash, subscript: Value): Scalar {
  let isCurrent = false;
  let known: Value;
  return magicCell({
    get() {
      if (isCurrent) return known;
      known = container.get(subscript);
      // The alias does not count what it holds, so a reference is asked for each time.
      isCurrent = !(known instanceof Referent);
      return known;
    },
    set(value) {
      known = value;
      isCurrent = true;
      try {
        container.set(subscript, value);
      } finally {
        isCurrent = false;
      }
    },
  });
}
