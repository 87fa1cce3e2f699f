import { arrayOf, newArray, type SubBody } from "../../core/index.ts";
import { withUsage } from "../../builtins/usage.ts";
import { defineModule, defineSubs, type NativeSub } from "../define.ts";
import { finds, first, pairfirst, pairgrep, pairmap, reduce, reductions } from "./Util/blocks.ts";
import {
  head,
  mapPairs,
  pairs,
  sample,
  shuffle,
  tail,
  transpose,
  uniq,
  uniqint,
  uniqnum,
  uniqstr,
  unpairs,
} from "./Util/lists.ts";
import { extreme, extremeString, product, sum } from "./Util/numbers.ts";
import { scalarUtilSubs } from "../Scalar/Util/functions.ts";
import { subUtilSubs } from "../Sub/Util/functions.ts";
import { choosing } from "./Util/aliases.ts";

function ofBlock(body: SubBody): Exclude<NativeSub, SubBody> {
  return { prototype: "&@", copiesArguments: false, body: withUsage("block, ...", body) };
}

function ofList(body: SubBody): NativeSub {
  return { prototype: "@", body };
}

function zip(pickLength: typeof Math.max): SubBody {
  return (args) => transpose(args, pickLength).map((row) => newArray(row));
}

function mesh(pickLength: typeof Math.max): SubBody {
  return (args) => transpose(args, pickLength).flat();
}

export function install(): void {
  const subs: Record<string, NativeSub> = {
    // It gives the item itself, which `foreach` can change.
    first: { ...ofBlock(first), lvalue: true },
    any: ofBlock((args) => finds(args, true)),
    none: ofBlock((args) => !finds(args, true)),
    all: ofBlock((args) => !finds(args, false)),
    notall: ofBlock((args) => finds(args, false)),
    reduce: ofBlock((args) => reduce(args)),
    reductions: ofBlock(reductions),
    pairfirst: ofBlock(pairfirst),
    pairgrep: ofBlock(pairgrep),
    pairmap: ofBlock(pairmap),
    min: ofList((args) => extreme(args, false)),
    max: ofList((args) => extreme(args, true)),
    minstr: ofList((args) => extremeString(args.values(), -1)),
    maxstr: ofList((args) => extremeString(args.values(), 1)),
    sum: ofList(sum),
    sum0: ofList((args) => sum(args) ?? 0),
    product: ofList(product),
    uniq: choosing("@", uniq),
    uniqint: ofList(uniqint),
    uniqnum: choosing("@", uniqnum),
    uniqstr: choosing("@", uniqstr),
    shuffle: choosing("@", shuffle),
    sample: choosing("$@", sample),
    head: { prototype: "$@", body: withUsage("size, ...", head) },
    tail: { prototype: "$@", body: withUsage("size, ...", tail) },
    pairs: ofList(pairs),
    unpairs: ofList(unpairs),
    pairkeys: ofList((args) => mapPairs(args, (key) => key)),
    pairvalues: ofList((args) => mapPairs(args, (_key, value) => value)),
    zip: zip(Math.max),
    zip_longest: zip(Math.max),
    zip_shortest: zip(Math.min),
    mesh: mesh(Math.max),
    mesh_longest: mesh(Math.max),
    mesh_shortest: mesh(Math.min),
  };
  const stash = defineModule("List::Util", { version: "1.62", exportOk: Object.keys(subs), subs });
  stash.glob("XS_VERSION").scalar.set("1.62");
  stash.glob("REAL_MULTICALL").scalar.set(true);
  // In perl the three are one library, and programs use the other two without loading them.
  defineSubs("Scalar::Util", scalarUtilSubs());
  defineSubs("Sub::Util", subUtilSubs());
  defineSubs("List::Util::_Pair", {
    key: (args) => arrayOf(args.get(0)).get(0),
    value: (args) => arrayOf(args.get(0)).get(1),
    TO_JSON: (args) => newArray(arrayOf(args.get(0)).values()),
  });
}
