// Objects whose state lives in JavaScript, as that of an XS object lives in C.
import { bless, newScalarRef, Referent, type Value } from "../core/index.ts";

export class OpaqueObjects<State> {
  private readonly states = new WeakMap<Referent, State>();

  /** A new object of a class, or of the class of another object. */
  create(classOrObject: Value, state: State): Referent {
    const object = newScalarRef();
    object.cell.set(object.address());
    this.states.set(object, state);
    return bless(
      object,
      classOrObject instanceof Referent ? classOrObject.stash?.nameValue : classOrObject,
    );
  }

  find(object: Value): State | undefined {
    return object instanceof Referent ? this.states.get(object) : undefined;
  }

  replace(object: Referent, state: State): void {
    this.states.set(object, state);
  }
}
