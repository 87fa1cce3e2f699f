// `lock` and the attribute `shared`. They do nothing until threads::shared gives them a meaning.
import { type Referent, Scalar, type Value } from "../core/index.ts";

export const sharing: {
  share?: (referent: Referent) => void;
  /** The lock lasts until the current scope ends. */
  lock?: (target: Scalar | Referent) => void;
} = {};

export function lock(target: Scalar | Referent): Value {
  sharing.lock?.(target);
  return target instanceof Scalar ? target.get() : target;
}
