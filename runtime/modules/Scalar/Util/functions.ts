// Scalar::Util's functions.
import {
  blessed,
  isWeak,
  refaddr,
  reftype,
  unweaken,
  weaken,
} from "../../../builtins/references.ts";
import { directSub, withUsage } from "../../../builtins/usage.ts";
import {
  convertOverloaded,
  Dual,
  heldGlob,
  isDual,
  isOverloaded,
  looksLikeNumber,
  numeric,
  stringify,
  type SubBody,
  type Value,
  VString,
  WholeFloat,
} from "../../../core/index.ts";
import { findIo, Io } from "../../../io/handle.ts";
import { setPrototype } from "../../Sub/Util/functions.ts";
import type { NativeSub } from "../../define.ts";

function ofValue(body: (value: Value) => Value): NativeSub {
  return { prototype: "$", ...directSub("sv", body) };
}

function ofVariable(body: SubBody): NativeSub {
  return { prototype: "$", copiesArguments: false, body: withUsage("sv", body) };
}

function isNumberLike(value: Value): boolean {
  return looksLikeNumber(isOverloaded(value) ? convertOverloaded(value, "0+") : value);
}

function openHandle(value: Value): Value {
  const glob = heldGlob(value);
  const io = value instanceof Io ? value : glob && findIo(glob);
  return io?.stream !== undefined || io?.tiedTo !== undefined ? value : undefined;
}

export function scalarUtilSubs(): Record<string, NativeSub> {
  return {
    blessed: ofValue(blessed),
    reftype: ofValue(reftype),
    refaddr: ofValue(refaddr),
    weaken: ofVariable((args) => weaken(args.cell(0))),
    unweaken: ofVariable((args) => unweaken(args.cell(0))),
    isweak: ofVariable((args) => isWeak(args.cell(0))),
    readonly: ofVariable((args) => (args.cell(0).extras?.readOnly ? 0x8000000 : 0)),
    dualvar: {
      prototype: "$$",
      body: withUsage("num, str", (args) => new Dual(numeric(args.get(0)), stringify(args.get(1)))),
    },
    isdual: ofValue(
      (value) => (isDual(value) && !(value instanceof WholeFloat)) || typeof value === "boolean",
    ),
    isvstring: ofValue((value) => value instanceof VString),
    looks_like_number: ofValue(isNumberLike),
    openhandle: ofValue(openHandle),
    set_prototype: { prototype: "&$", body: (args) => setPrototype(args.get(1), args.get(0)) },
    tainted: ofValue(() => 0),
  };
}
