// Digest::MD5.
import {
  fail,
  type Frame,
  integer,
  LIST,
  Referent,
  type Returned,
  type SubBody,
  type Value,
  type Want,
  warnIf,
} from "../../core/index.ts";
import { handleGlob } from "../../io/handle.ts";
import { defineModule, defineSubs } from "../define.ts";
import { Hasher } from "../../ops/digest/hasher.ts";
import { bitsFrom, DIGEST_FORMS, type DigestForm, digestMethods, joinOctets } from "./interface.ts";
import { readPieces } from "../../native/whole-files.ts";
import { MD5 } from "../../ops/digest/md5.ts";
import { fromCodeUnits, octetsOf, toByteArray } from "../../native/octets.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";

const objects = /* @__PURE__ */ new OpaqueObjects<Hasher>();
const BLOCK_BITS = 512;

function hasherOf(object: Value): Hasher {
  return objects.find(object) ?? fail("Not a reference to a Digest::MD5 object");
}

function warnOfMisuse(name: string, args: Frame): void {
  const first = args.get(0);
  if (typeof first === "string" && args.length === 1) return;
  let mistake: string | undefined;
  if (objects.find(first) !== undefined)
    mistake = `${args.length > 1 ? "probably " : ""}called as method`;
  else if (args.length === 1 && first instanceof Referent)
    mistake = "called with reference argument";
  else if (args.length > 1 && first === "Digest::MD5") mistake = "probably called as class method";
  if (mistake !== undefined) warnIf("syntax", `&Digest::MD5::${name} function ${mistake}`);
}

function digestFunction(name: string, form: DigestForm): SubBody {
  const hasher = new Hasher(MD5);
  return (args) => {
    warnOfMisuse(name, args);
    return form(hasher.add(joinOctets(args.values())).finish());
  };
}

function create(args: Frame): Value {
  const invocant = args.get(0);
  if (!(invocant instanceof Referent)) return objects.create(invocant, new Hasher(MD5));
  hasherOf(invocant).reset();
  return invocant;
}

/** Gives, or takes, the number of blocks, the state and the bytes since the last block. */
function context(args: Frame, want: Want): Returned {
  const hasher = hasherOf(args.get(0));
  if (args.length > 2) {
    const state = new DataView(toByteArray(octetsOf(args.get(2)).padEnd(16, "\0")).buffer);
    hasher.reset();
    hasher.state = hasher.state.map((_, at) => state.getInt32(at * 4, true));
    hasher.bitCount = integer(args.get(1)) * BLOCK_BITS;
    hasher.add(octetsOf(args.get(3) ?? ""));
    return args.get(0);
  }
  if (want !== LIST) return [];
  const rest = fromCodeUnits(hasher.block.subarray(0, hasher.settle().bitsInBlock / 8));
  return [
    Math.floor(hasher.bitCount / BLOCK_BITS),
    hasher.stateOctets(),
    ...(rest === "" ? [] : [rest]),
  ];
}

export function install(): void {
  defineModule("Digest::MD5", {
    version: "2.58",
    exportOk: ["md5", "md5_hex", "md5_base64"],
    subs: {
      ...digestMethods(hasherOf),
      new: create,
      reset: create,
      context,
      clone: (args) => objects.create(args.get(0), hasherOf(args.get(0)).clone()),
      addfile(args) {
        const hasher = hasherOf(args.get(0));
        const read = readPieces(args.get(1), (piece) => hasher.add(piece));
        const glob = handleGlob(args.get(1));
        if (read === undefined)
          fail(glob.io === undefined ? `Bad filehandle: ${glob.name}` : "No filehandle passed");
        return read ? args.get(0) : fail("Reading from filehandle failed");
      },
      add_bits(args) {
        const [octets, count] = bitsFrom(args);
        if (count % 8 !== 0) fail("Number of bits must be multiple of 8 for this algorithm");
        hasherOf(args.get(0)).addBits(octets, count);
        return args.get(0);
      },
    },
  });
  for (const [suffix, form] of DIGEST_FORMS)
    defineSubs("Digest::MD5", { [`md5${suffix}`]: digestFunction(`md5${suffix}`, form) });
}
