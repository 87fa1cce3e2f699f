// The accessors of Class::MOP's own classes, which it has in C for speed.
import { fail, PerlHash, Referent, type SubBody } from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { words } from "../../native/constant-lists.ts";

/** By class. A method returns the field of its own name, or the one after its `=`. */
const READERS: Readonly<Record<string, string>> = {
  Attribute: "associated_class associated_methods",
  Class: "instance_metaclass immutable_trait constructor_class constructor_name destructor_class",
  Instance: "associated_metaclass",
  Method: "name package_name body",
  "Method::Generated": "is_inline definition_context",
  "Method::Inlined": "_expected_method_class",
  "Mixin::AttributeCore": `name accessor reader writer predicate clearer builder init_arg initializer
    definition_context insertion_order`,
  "Mixin::HasAttributes": "attribute_metaclass _attribute_map=attributes",
  "Mixin::HasMethods": "method_metaclass wrapped_method_metaclass",
  Package: "name=package",
};

function reader(field: string): SubBody {
  return (args) => {
    const self = args.get(0);
    if (args.length !== 1) fail("expected exactly one argument");
    if (self instanceof PerlHash) return self.get(field);
    return fail(
      self instanceof Referent
        ? "object is not a hashref"
        : `can't call ${field} as a class method`,
    );
  };
}

export function defineReaders(): void {
  for (const [className, methods] of Object.entries(READERS)) {
    for (const [name, field = name] of words(methods).map((method) => method.split("=")))
      defineSubs(`Class::MOP::${className}`, { [name]: reader(field) });
  }
}
