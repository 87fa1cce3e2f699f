// Digest::SHA.
import {
  fail,
  type Frame,
  globNamed,
  heldGlob,
  Referent,
  str,
  type SubBody,
  truthy,
  type Value,
} from "../../core/index.ts";
import { print } from "../../io/index.ts";
import { fileTest } from "../../io/file-tests.ts";
import { errorMessage, osState } from "../../os/index.ts";
import { defineModule, defineSubs } from "../define.ts";
import type { DigestAlgorithm } from "../../ops/digest/algorithm.ts";
import { Hasher } from "../../ops/digest/hasher.ts";
import { bitsFrom, DIGEST_FORMS, digestMethods, joinOctets, packBits } from "./interface.ts";
import { shaAlgorithms } from "../../ops/digest/sha.ts";
import { describeState, parseState, shaNumber } from "./SHA/saved-state.ts";
import { readAll, readPieces, withFile } from "../../native/whole-files.ts";
import { octetsOf } from "../../native/octets.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";

const objects = /* @__PURE__ */ new OpaqueObjects<Hasher>();
const algorithms = /* @__PURE__ */ shaAlgorithms();

function hmac(algorithm: DigestAlgorithm, message: string, key: string): string {
  const hasher = new Hasher(algorithm);
  const short = key.length > algorithm.blockBytes ? hasher.add(key).finish() : key;
  const masked = (mask: number): string =>
    short
      .padEnd(algorithm.blockBytes, "\0")
      .replace(/[^]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ mask));
  const inner = hasher.add(masked(0x36) + message).finish();
  return hasher.add(masked(0x5c) + inner).finish();
}

function functionsFor(number: number, algorithm: DigestAlgorithm): [string, SubBody][] {
  let hasher: Hasher | undefined;
  return DIGEST_FORMS.flatMap(([suffix, form]): [string, SubBody][] => [
    [
      `sha${number}${suffix}`,
      (args): string =>
        form((hasher ??= new Hasher(algorithm)).add(joinOctets(args.values())).finish()),
    ],
    [
      `hmac_sha${number}${suffix}`,
      (args): string => {
        const values = args.values();
        const key = octetsOf(values.pop() ?? "");
        return form(hmac(algorithm, joinOctets(values), key));
      },
    ],
  ]);
}

/** A class makes a new object; an object takes on the new state. */
function adopt(invocant: Value, hasher: Hasher | undefined): Value {
  if (hasher === undefined) return undefined;
  if (!(invocant instanceof Referent)) return objects.create(invocant, hasher);
  objects.replace(invocant, hasher);
  return invocant;
}

function create(args: Frame): Value {
  const name = args.get(1);
  const current = objects.find(args.get(0))?.algorithm ?? algorithms.get(1);
  const algorithm =
    name === undefined ? current : algorithms.get(Number(str(name).replace(/\D+/g, "")));
  return adopt(args.get(0), algorithm && new Hasher(algorithm));
}

function failWithErrno(what: string): never {
  const message = errorMessage(osState.errno);
  globNamed("Digest::SHA::errmsg").scalar.set(message);
  return fail(`${what}: ${message}`);
}

function addHandle(hasher: Hasher, handle: Value, mode: string): void {
  if (mode === "0") {
    const bits = readAll(handle).replace(/[^01]/g, "");
    hasher.addBits(packBits(bits), bits.length);
  } else if (mode === "U" && truthy(fileTest("T", handle))) {
    hasher.add(readAll(handle).replace(/\r\n?/g, "\n"));
  } else if (!readPieces(handle, (piece) => hasher.add(piece))) {
    failWithErrno("Read failed");
  }
}

function addFile(args: Frame): Value {
  const [object, file, mode] = args.values();
  const hasher = objects.find(object);
  if (hasher === undefined) return undefined;
  if (file instanceof Referent || heldGlob(file)) addHandle(hasher, file, "");
  else if (str(file) === "-") addHandle(hasher, globNamed("STDIN"), str(mode));
  else if (!withFile("<", file, (handle) => addHandle(hasher, handle, str(mode))))
    failWithErrno("Open failed");
  return object;
}

function dump(args: Frame): Value {
  const [object, file] = args.values();
  const hasher = objects.find(object);
  if (hasher === undefined) return undefined;
  const write = (handle: Value): void => void print(handle, [describeState(hasher)]);
  if (/^-?$/.test(str(file))) write(globNamed("STDOUT"));
  else if (!withFile(">", file, write)) return undefined;
  return object;
}

function load(args: Frame): Value {
  const [invocant, file] = args.values();
  let state = "";
  if (/^-?$/.test(str(file))) state = readAll(globNamed("STDIN"));
  else withFile("<", file, (handle) => (state = readAll(handle)));
  return adopt(invocant, parseState(state, algorithms));
}

function reading(read: (hasher: Hasher, object: Value) => Value): SubBody {
  return (args) => {
    const hasher = objects.find(args.get(0));
    return hasher && read(hasher, args.get(0));
  };
}

export function install(): void {
  const functions = [...algorithms].flatMap(([number, algorithm]) =>
    functionsFor(number, algorithm),
  );
  defineModule("Digest::SHA", {
    version: "6.02",
    exportOk: ["$errmsg", ...functions.map(([name]) => name)],
    subs: {
      ...digestMethods((object) => objects.find(object)),
      new: create,
      reset: create,
      addfile: addFile,
      dump,
      load,
      algorithm: reading((hasher) => shaNumber(hasher.algorithm)),
      hashsize: reading((hasher) => hasher.algorithm.digestBytes * 8),
      clone: reading((hasher, object) => objects.create(object, hasher.clone())),
      getstate: reading(describeState),
      putstate: (args) => adopt(args.get(0), parseState(str(args.get(1)), algorithms)),
      add_bits(args) {
        objects.find(args.get(0))?.addBits(...bitsFrom(args));
        return args.get(0);
      },
    },
  });
  for (const [name, body] of functions)
    defineSubs("Digest::SHA", { [name]: { body, prototype: ";@" } });
}
