// The C part of Moose and Class::MOP.
import {
  callMethodNamed,
  Code,
  codeWatcher,
  findStash,
  type Frame,
  fromChars,
  Glob,
  globOf,
  hashOf,
  isa,
  newHash,
  PerlHash,
  Referent,
  SCALAR,
  type Stash,
  str,
  topicGlob,
  type Value,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { patternOf } from "../../regex/qr.ts";
import { defineReaders } from "./readers.ts";
import { packageGeneration } from "../../modules/mro/generation.ts";

export { port } from "./port.ts";

const GENERATION = "_package_cache_flag";

/** The globs that still hold what Moose::Exporter passed on from another module. `no Moose` empties only these. */
const reexported = /* @__PURE__ */ new WeakSet<Glob>();

function forgetReplacedMethods(methods: PerlHash, stash: Stash): void {
  for (const name of methods.keys()) {
    const method = methods.get(name);
    if (!(method instanceof Referent)) continue;
    const body = isa(method, "Class::MOP::Method")
      ? callMethodNamed("body", [method], SCALAR)
      : method;
    if (body !== stash.globs.get(str(name))?.code) methods.delete(name);
  }
}

function methodMap(args: Frame): Value {
  const self = hashOf(args.get(0));
  const stash = findStash(str(self.get("package")));
  if (stash === undefined) return newHash();
  const known = self.get("methods");
  const methods = known instanceof PerlHash ? known : self.set("methods", newHash());
  if (self.get(GENERATION) !== packageGeneration(stash)) {
    forgetReplacedMethods(methods, stash);
    self.set(GENERATION, packageGeneration(stash));
  }
  return methods;
}

function codeInfo(args: Frame): Value[] {
  const code = args.get(0);
  return code instanceof Code
    ? [fromChars(code.packageName || "__UNKNOWN__"), fromChars(code.name)]
    : [];
}

function isStub(args: Frame): boolean {
  const body = hashOf(args.get(0)).get("body");
  return body instanceof Code && !body.isDefined;
}

export function boot(): void {
  defineReaders();
  defineSubs("Class::MOP", { get_code_info: { prototype: "$", body: codeInfo } });
  defineSubs("Class::MOP::Method", { is_stub: isStub });
  defineSubs("Class::MOP::Mixin::HasMethods", { _method_map: methodMap });
  codeWatcher.onChange = (glob) => void reexported.delete(glob);
  defineSubs("Moose::Exporter", {
    _flag_as_reexport: (args) => void reexported.add(globOf(args.get(0))),
    _export_is_flagged: (args) =>
      args.get(0) instanceof Glob && reexported.has(globOf(args.get(0))),
  });
  defineSubs("Moose::Util::TypeConstraints::Builtins", {
    _RegexpRef: (args) =>
      patternOf(args.length === 0 ? topicGlob().scalar.get() : args.get(0)) !== undefined,
  });
  // Overloading belongs to a class here, so no reference to a reblessed object needs mending.
  defineSubs("Moose::Meta::Role::Application::ToInstance", { _reset_amagic: () => [] });
}
