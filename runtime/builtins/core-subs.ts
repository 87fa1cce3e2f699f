// `&CORE::lc` and its kin. A call compiles the keyword with that many arguments, under the
// caller's pragmas, so that there is no second implementation of any builtin.
import {
  type Code,
  currentArguments,
  defineSub,
  fail,
  type Frame,
  type Glob,
  placeAt,
  type Returned,
  stashNamed,
  type SubBody,
  type Want,
} from "../core/index.ts";
import { compilerHook } from "../core/compiler-hook.ts";
import { corePrototype } from "./core-prototypes.ts";

/** These have a sub, but only to alias: it cannot be called through a reference. */
const NOT_CALLABLE =
  /^(chom?p|defined|delete|eof|exec|exists|l?stat|split|system|truncate|unlink)$/;

/** What a part of a prototype asks for, as perl words it. */
const CONTAINERS: Readonly<Record<string, string>> = {
  "\\@": "array reference",
  "\\%": "hash reference",
  "\\[%@]": "hash or array reference",
};

/** Source text for an argument, given its part of the prototype. */
function operand(parameter: string, index: number, args: Frame): string {
  const element = `$_[${index}]`;
  if (parameter[0] !== "\\") return element;
  const value = args.get(index);
  const kind = typeof value === "object" && "kind" in value ? value.kind() : "";
  const sigil = { ARRAY: "@", HASH: "%", GLOB: "*", CODE: "&" }[kind as string] ?? "$";
  if (kind === "" || !parameter.includes(sigil)) {
    const expected = CONTAINERS[parameter] ?? `reference to one of ${parameter.slice(1)}`;
    fail(`Type of arg ${index + 1} to &${args.code!.fullName} must be ${expected}`);
  }
  return `${sigil}{${element}}`;
}

function operands(name: string, prototype: string, args: Frame): string[] {
  const parameters = prototype.match(/\\\[.*?\]|\\?[^;]/g) ?? [];
  const required =
    prototype.replace(/;.*|_|(?<![\\[%$])@$|(?<=\$)@$/g, "").match(/\\\[.*?\]|\\?./g)?.length ?? 0;
  const takesList = parameters.at(-1) === "@";
  if (args.length < required) fail(`Not enough arguments for ${name}`);
  if (args.length > parameters.length && !takesList) fail(`Too many arguments for ${name}`);
  return parameters
    .slice(0, args.length)
    .map((parameter, index) =>
      parameter === "@" ? `@_[${index}..$#_]` : operand(parameter, index, args),
    );
}

function keywordBody(name: string, prototype: string | null): SubBody {
  const compiled = new Map<string, SubBody>();
  return (args: Frame, want: Want): Returned => {
    if (NOT_CALLABLE.test(name)) fail(`&CORE::${name} cannot be called directly`);
    if (name === "__SUB__" && args.length === 0) return currentArguments().code;
    const compiler =
      compilerHook.compiler ??
      fail(`Can't call &CORE::${name}: this program was built without the compiler`);
    const { pragmas, line } = placeAt();
    const list = operands(name, prototype ?? (name === "select" ? ";$$$$" : ";\\[$@%&*]"), args);
    const source = `#line ${line}\nCORE::${name}(${list.join(", ")})`;
    const key = `${args.position} ${source}`;
    if (!compiled.has(key))
      compiled.set(key, compiler.compile({ source, file: pragmas.file, kind: "eval", pragmas }));
    return compiled.get(key)!(args, want);
  };
}

function defineKeywordSub(glob: Glob): void {
  const prototype = corePrototype(glob.name);
  if (prototype === undefined || glob.name === "dump") return;
  if (prototype === null && !NOT_CALLABLE.test(glob.name) && !/^(select|undef)$/.test(glob.name))
    return;
  defineSub(glob, keywordBody(glob.name, prototype), {
    native: true,
    prototype: prototype ?? undefined,
  });
}

/** `\&CORE::name`; undefined where the keyword has no sub. */
export function coreSub(name: string): Code | undefined {
  return stashNamed("CORE").glob(name).code;
}

export function installCoreSubs(): void {
  stashNamed("CORE::GLOBAL");
  stashNamed("CORE").populateWith(defineKeywordSub);
}
