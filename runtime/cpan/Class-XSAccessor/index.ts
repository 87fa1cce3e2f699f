// The C part of Class::XSAccessor and Class::XSAccessor::Array: subs that install accessors.
import {
  bless,
  fail,
  field,
  type Frame,
  integer,
  newArray,
  newHash,
  PerlArray,
  PerlHash,
  ref,
  Referent,
  type Scalar,
  str,
  type SubBody,
  truthy,
  type Value,
} from "../../core/index.ts";
import { defineSubs, type NativeSub } from "../../core/native-subs.ts";

export { port } from "./port.ts";

/** One key of a hash, or one index of an array. */
interface Place {
  /** The key, by which a call can answer for a getter without running it. */
  field?: string;
  get(self: Value): Value;
  set(self: Value, value: Value): Value;
  exists(self: Value): boolean;
  cell(self: Value): Scalar;
}

function refuse(kind: string): never {
  return fail(`Class::XSAccessor: invalid instance method invocant: no ${kind} ref supplied`);
}

function inHash(key: Value): Place {
  const hashIn = (self: Value): PerlHash => (self instanceof PerlHash ? self : refuse("hash"));
  const known = field(str(key));
  return {
    field: known.name,
    get: (self) => known.of(hashIn(self)),
    set: (self, value) => known.set(hashIn(self), value),
    exists: (self) => known.exists(hashIn(self)),
    cell: (self) => hashIn(self).cell(key),
  };
}

function inArray(given: Value): Place {
  const arrayIn = (self: Value): PerlArray => (self instanceof PerlArray ? self : refuse("array"));
  const index = integer(given);
  return {
    get: (self) => arrayIn(self).get(index),
    set: (self, value) => arrayIn(self).set(index, value),
    exists: (self) => arrayIn(self).exists(index),
    cell: (self) => arrayIn(self).cell(index),
  };
}

/** The invocant of a method that takes a fixed number of arguments. */
function selfOf(args: Frame, name: string, count: number = 1): Value {
  if (args.length !== count) fail(`Usage: ${name}(self${count === 1 ? "" : ", newvalue"})`);
  return args.get(0);
}

type Maker = (name: string, place: Place, isChained: boolean) => NativeSub;

const MAKERS = {
  getter: (name, place) => ({ field: place.field, body: (args) => place.get(selfOf(args, name)) }),
  setter: (name, place, isChained) => (args) => {
    const value = place.set(selfOf(args, name, 2), args.get(1));
    return isChained ? args.get(0) : value;
  },
  accessor: (name, place, isChained) => ({
    field: place.field,
    body(args): Value {
      if (args.length === 0) fail(`Usage: ${name}(self, ...)`);
      if (args.length === 1) return place.get(args.get(0));
      const value = place.set(args.get(0), args.get(1));
      return isChained ? args.get(0) : value;
    },
  }),
  lvalue_accessor: (name, place) => ({
    lvalue: true,
    body: (args) =>
      args.extras?.wantsCells ? [place.cell(selfOf(args, name))] : place.get(selfOf(args, name)),
  }),
  predicate: (name, place) => (args) => place.get(selfOf(args, name)) !== undefined,
  defined_predicate: (name, place) => (args) => place.get(selfOf(args, name)) !== undefined,
  exists_predicate: (name, place) => (args) => place.exists(selfOf(args, name)),
} satisfies Record<string, Maker>;

function install(name: string, sub: NativeSub): void {
  const end = name.lastIndexOf("::");
  defineSubs(name.slice(0, end), { [name.slice(end + "::".length)]: sub });
}

function constructing(make: (args: Frame) => Referent): SubBody {
  return (args) => {
    const invocant = args.get(0);
    return bless(make(args), invocant instanceof Referent ? ref(invocant) : invocant);
  };
}

function defineInstallers(
  className: string,
  placeAt: (key: Value) => Place,
  construct: SubBody,
): void {
  for (const [kind, make] of Object.entries<Maker>(MAKERS))
    defineSubs(className, {
      [`newxs_${kind}`](args): void {
        const name = str(args.get(0));
        install(name, make(name, placeAt(args.get(1)), truthy(args.get(2))));
      },
    });
  defineSubs(className, { newxs_constructor: (args) => install(str(args.get(0)), construct) });
}

function hashFromArguments(args: Frame): PerlHash {
  if (args.length % 2 === 0) fail("Uneven number of arguments to constructor.");
  return newHash(args.values(1));
}

export function boot(): void {
  defineInstallers("Class::XSAccessor", inHash, constructing(hashFromArguments));
  defineInstallers(
    "Class::XSAccessor::Array",
    inArray,
    constructing(() => newArray()),
  );
  defineSubs("Class::XSAccessor", {
    newxs_boolean(args): void {
      const [name, truth] = [str(args.get(0)), truthy(args.get(1))];
      install(name, (call) => (selfOf(call, name), truth));
    },
    __entersub_optimized__: () => false,
    __debug__: () => false,
  });
}
