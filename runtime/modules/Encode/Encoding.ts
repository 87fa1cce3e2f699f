// Encode::Encoding, the base class of encodings.
import {
  bless,
  call,
  callMethodNamed,
  fail,
  type Frame,
  globNamed,
  hashOf,
  integer,
  newHash,
  PerlHash,
  ref,
  Referent,
  SCALAR,
  str,
  type SubBody,
  type Value,
} from "../../core/index.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installEncode } from "../Encode.ts";
import { defineModule } from "../define.ts";
import { mimeName } from "./names.ts";

function define(args: Frame): Value {
  const [invocant, name, ...aliases] = args.values();
  const object = invocant instanceof Referent ? invocant : bless(newHash(["Name", name]), invocant);
  return call(globNamed("Encode::define_encoding"), [object, name, ...aliases], SCALAR);
}

function renew(args: Frame): Value {
  const copy = newHash(hashOf(args.get(0)).pairs());
  copy.set("renewed", integer(copy.get("renewed")) + 1);
  return bless(copy, ref(args.get(0)));
}

function abstract(name: string): SubBody {
  return (args) => fail(`${str(ref(args.get(0)) || args.get(0))}->${name}() not defined!`);
}

export function install(): void {
  loadNative("Encode.pm", installEncode);
  defineModule("Encode::Encoding", {
    version: "2.08",
    subs: {
      Define: define,
      name: (args) => hashOf(args.get(0)).get("Name"),
      mime_name: (args) => mimeName(str(callMethodNamed("name", [args.get(0)], SCALAR))),
      renew,
      renewed: (args) =>
        args.get(0) instanceof PerlHash ? (hashOf(args.get(0)).get("renewed") ?? 0) : 0,
      needs_lines: () => 0,
      perlio_ok: () => 1,
      encode: abstract("encode"),
      decode: abstract("decode"),
      toUnicode: (args) => callMethodNamed("decode", args.values(), SCALAR),
      fromUnicode: (args) => callMethodNamed("encode", args.values(), SCALAR),
    },
  });
}
