import {
  type Magic,
  method,
  release,
  retain,
  SCALAR,
  type Scalar,
  ScalarRef,
  type Value,
} from "../core/index.ts";
import { callTied } from "./calls.ts";

const FETCH = /* @__PURE__ */ method("FETCH");
const STORE = /* @__PURE__ */ method("STORE");

/** The cell keeps the last value that went through it, which is its value once untied. */
export class TiedScalar implements Magic {
  readonly isTied = true;
  readonly object: Value;
  /** The magic of a special variable, which comes back when it is untied. */
  readonly previous: Magic | undefined;
  /** A scalar that is tied to itself must not keep itself alive. */
  private ownsObject: boolean;
  /** Inside its own FETCH and STORE, the variable is an ordinary one. */
  private isBusy = false;

  constructor(cell: Scalar, object: Value) {
    this.object = object;
    this.previous = cell.extras?.magic;
    this.ownsObject = !(object instanceof ScalarRef && object.cell === cell);
    if (this.ownsObject) retain(object);
  }

  get(cell: Scalar): Value {
    if (this.isBusy) return cell.raw;
    this.isBusy = true;
    try {
      cell.store(callTied(FETCH, [this.object], SCALAR));
    } finally {
      this.isBusy = false;
    }
    return cell.raw;
  }

  set(value: Value, cell: Scalar): void {
    cell.store(value);
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      callTied(STORE, [this.object, value], SCALAR);
    } finally {
      this.isBusy = false;
    }
  }

  free(): void {
    if (!this.ownsObject) return;
    this.ownsObject = false;
    release(this.object);
  }
}
