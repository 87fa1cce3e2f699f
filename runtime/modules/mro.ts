import {
  type Code,
  currentPackage,
  depthFirstOrder,
  effectiveName,
  fail,
  findStash,
  type Frame,
  fromChars,
  invalidateMethods,
  keep,
  mainStash,
  methodCacheOf,
  type MethodCache,
  newArray,
  Referent,
  resolutionOrder,
  Stash,
  stashNamed,
  str,
  type SubBody,
  TailCall,
  type Value,
} from "../core/index.ts";
import { fixArray } from "../builtins/restricted.ts";
import { frameAbove } from "../builtins/caller.ts";
import { withUsage } from "../builtins/usage.ts";
import { defineSubs, type NativeSub } from "./define.ts";
import { c3Order } from "./mro/c3.ts";
import { packageGeneration, advanceGeneration } from "./mro/generation.ts";

function algorithmNamed(name: string): (stash: Stash) => string[] {
  if (name === "c3") return c3Order;
  return name === "dfs" ? depthFirstOrder : fail(`Invalid mro name: '${name}'`);
}

function setOrder(className: string, algorithm: string): void {
  stashNamed(className).linearize = algorithmNamed(algorithm);
  invalidateMethods();
}

function linearIsa(args: Frame): Value {
  const stash = findStash(str(args.get(0)));
  if (stash === undefined) return newArray([args.get(0)]);
  const order = args.length > 1 ? algorithmNamed(str(args.get(1)))(stash) : resolutionOrder(stash);
  const array = newArray(order.map(fromChars));
  for (const cell of array.cells()) cell.extend().readOnly = true;
  fixArray(array, true);
  return array;
}

/** Every package, with a name that leads to it. */
function allStashes(): Map<Stash, string> {
  const stashes = new Map([[mainStash(), ""]]);
  for (const [stash, prefix] of stashes) {
    for (const { name, slots } of stash.globs.values()) {
      if (slots.hash instanceof Stash && !stashes.has(slots.hash))
        stashes.set(slots.hash, prefix + name);
    }
  }
  return stashes;
}

function descendants(className: string): Value {
  const name = effectiveName(className);
  const heirs = [...allStashes()].filter(([stash]) => depthFirstOrder(stash).includes(name, 1));
  return newArray(heirs.map(([, path]) => fromChars(effectiveName(path.slice(0, -2)))));
}

function noteMethodChange(className: string): undefined {
  const stash = findStash(className) ?? fail(`No such class: '${className}'!`);
  advanceGeneration(stash);
  invalidateMethods();
}

/** The method in which `next::method` was called, looking through evals and anonymous subs. */
function enclosingMethod(args: Frame): Code {
  for (let frame = frameAbove(args, 1); frame !== undefined; frame = frameAbove(frame, 1)) {
    if (frame.code !== undefined && frame.code.name !== "__ANON__") return frame.code;
  }
  return fail("next::method/next::can/maybe::next::method must be used in method context");
}

const c3Orders = /* @__PURE__ */ new WeakMap<MethodCache, string[]>();

function nextMethod(args: Frame, isRequired: boolean): Code | undefined {
  const invocant = args.get(0);
  const stash = (invocant instanceof Referent && invocant.stash) || stashNamed(str(invocant));
  const { packageName, name } = enclosingMethod(args);
  const cache = methodCacheOf(stash);
  if (!c3Orders.has(cache)) c3Orders.set(cache, c3Order(stash));
  const order = c3Orders.get(cache)!;
  for (let at = order.indexOf(packageName) + 1; at > 0 && at < order.length; at++) {
    const code = findStash(order[at])?.globs.get(name)?.code;
    if (code !== undefined) return keep(code);
  }
  return isRequired ? fail(`No next::method '${name}' found for ${stash.name}`) : undefined;
}

function redispatch(isRequired: boolean): NativeSub {
  const body: SubBody = (args) => {
    const code = nextMethod(args, isRequired);
    return code === undefined ? [] : new TailCall(code);
  };
  return { copiesArguments: false, body };
}

function ofClass(body: (className: string) => Value): NativeSub {
  return { prototype: "$", body: withUsage("classname", (args) => body(str(args.get(0)))) };
}

export function install(): void {
  const stash = defineSubs("mro", {
    import: (args) => setOrder(currentPackage(), str(args.get(1) ?? "dfs")),
    set_mro: {
      prototype: "$$",
      body: withUsage("classname, type", (args) => setOrder(str(args.get(0)), str(args.get(1)))),
    },
    get_mro: ofClass((name) => (findStash(name)?.linearize === c3Order ? "c3" : "dfs")),
    get_linear_isa: { prototype: "$;$", body: withUsage("classname, type=undef", linearIsa) },
    get_isarev: ofClass(descendants),
    is_universal: ofClass((name) => resolutionOrder(stashNamed("UNIVERSAL")).includes(name)),
    get_pkg_gen: ofClass((name) => packageGeneration(findStash(name))),
    method_changed_in: ofClass(noteMethodChange),
    invalidate_all_method_caches: { prototype: "", body: invalidateMethods },
  });
  stash.glob("VERSION").scalar.set("1.26");
  defineSubs("next", { can: (args) => nextMethod(args, false), method: redispatch(true) });
  defineSubs("maybe::next", { method: redispatch(false) });
}
