// Objects whose state lives in JavaScript, as that of an XS object lives in C.
import {
  bless,
  fail,
  type Frame,
  newScalarRef,
  Referent,
  type Returned,
  str,
  type Value,
  type Want,
} from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";
import { splitSignature, withUsage } from "../builtins/usage.ts";

export type Method<State> = (state: State, args: Frame, want: Want) => Returned;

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

  /**
   * Defines a class's methods. Each key is a signature as an XS usage message gives it, such as
   * `flush(s, output, f=Z_FINISH)`. A method may write to its arguments.
   */
  defineMethods(className: string, methods: Readonly<Record<string, Method<State>>>): void {
    for (const [signature, method] of Object.entries(methods)) {
      const [name, parameters] = splitSignature(signature);
      const [self] = parameters.split(",");
      const body = withUsage(parameters, (args, want) => {
        const object = args.get(0);
        const state =
          this.find(object) ??
          fail(
            `${className}::${name}: Expected ${self} to be of type ${className}; got ${describe(object)} instead`,
          );
        return method(state, args, want);
      });
      defineSubs(className, { [name]: { body, copiesArguments: false } });
    }
  }
}

function describe(value: Value): string {
  if (value === undefined) return "undef";
  return value instanceof Referent ? str(value) : `scalar ${str(value)}`;
}
