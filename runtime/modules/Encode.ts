// Encode.
import {
  callMethodNamed,
  decodeUtf8,
  Dual,
  encodeUtf8,
  fail,
  type Frame,
  type PerlString,
  SCALAR,
  Scalar,
  str,
  stringify,
  Text,
  type Value,
} from "../core/index.ts";
import { loadNative } from "../program/registry.ts";
import { install as installBytes } from "./bytes.ts";
import { defineModule, defineSubs, type NativeSub } from "./define.ts";
import { install as installAlias } from "./Encode/Alias.ts";
import { install as installEncoding } from "./Encode/Encoding.ts";
import { CHECK, type Codec, Fallback } from "./Encode/codec.ts";
import { mimeName } from "./Encode/names.ts";
import {
  allEncodingNames,
  codecOf,
  defineAliases,
  definedEncodings,
  findEncoding,
  objectFor,
} from "./Encode/registry.ts";
import { octetsOf } from "../native/octets.ts";
import { install as installCarp } from "./Carp.ts";

type Direction = "encode" | "decode";

const FALLBACKS = {
  FB_DEFAULT: 0,
  FB_CROAK: CHECK.DIE_ON_ERR,
  FB_QUIET: CHECK.RETURN_ON_ERR,
  FB_WARN: CHECK.RETURN_ON_ERR | CHECK.WARN_ON_ERR,
  FB_PERLQQ: CHECK.PERLQQ | CHECK.LEAVE_SRC,
  FB_HTMLCREF: CHECK.HTMLCREF | CHECK.LEAVE_SRC,
  FB_XMLCREF: CHECK.XMLCREF | CHECK.LEAVE_SRC,
};

/** Converts the argument at `index`, with the CHECK that follows it. */
function convert(encoding: Value, direction: Direction, args: Frame, index: number): Value {
  const source = args.get(index);
  if (source === undefined) return undefined;
  const check = args.get(index + 1);
  const copy = new Scalar(stringify(source));
  const result = convertCell(encoding, direction, copy, check);
  // What is left of a constant is simply dropped.
  if (new Fallback(check).consumesSource && !args.cell(index).extras?.readOnly)
    args.cell(index).set(copy.get());
  return result;
}

function convertCell(encoding: Value, direction: Direction, source: Scalar, check: Value): Value {
  const codec = codecOf(encoding);
  if (codec === undefined)
    return callMethodNamed(direction, [encoding, source, check ?? 0], SCALAR);
  const fallback = new Fallback(check);
  const input = source.get();
  if (direction === "decode") {
    const [chars, rest] = codec.decode(octetsOf(input, "Wide character"), fallback);
    source.set(rest);
    return new Text(chars);
  }
  const [octets, rest] = codec.encode(str(input), fallback);
  source.set(input instanceof Text ? new Text(rest) : rest);
  return octets;
}

function requireEncoding(name: Value): Value {
  if (name === undefined) fail("Encoding name should not be undef");
  return findEncoding(name) ?? fail(`Unknown encoding '${str(name)}'`);
}

function converter(direction: Direction): NativeSub {
  return {
    prototype: "$$;$",
    copiesArguments: false,
    body: (args) => convert(requireEncoding(args.get(0)), direction, args, 1),
  };
}

function fromTo(args: Frame): Value {
  const [octets, from, to, check] = args.values();
  const [source, target] = [requireEncoding(from), requireEncoding(to)];
  if (octets === undefined) return undefined;
  const chars = new Scalar(convertCell(source, "decode", new Scalar(octets), 0));
  const result = args.cell(0).set(convertCell(target, "encode", chars, check));
  return new Fallback(check).consumesSource && str(chars.get()) !== ""
    ? undefined
    : str(result).length;
}

function nameOf(encoding: Value): Value {
  return encoding === undefined ? undefined : callMethodNamed("name", [encoding], SCALAR);
}

function encodings(args: Frame): Value[] {
  const defined = [
    "ascii",
    "iso-8859-1",
    "utf-8-strict",
    "utf8",
    ...definedEncodings()
      .keys()
      .map((name) => str(name)),
  ];
  const names = new Set([...defined, ...(args.length > 1 ? allEncodingNames() : [])]);
  names.delete("Guess");
  return [...names].sort((left, right) => (left.toLowerCase() < right.toLowerCase() ? -1 : 1));
}

function findMimeEncoding(args: Frame): Value {
  const wanted = str(args.get(0)).toLowerCase();
  return findEncoding(
    allEncodingNames().findLast((name) => mimeName(name)?.toLowerCase() === wanted),
  );
}

function defineEncoding(args: Frame): Value {
  const [object, name, ...aliases] = args.values();
  definedEncodings().set(name, object);
  defineAliases([name, ...aliases].flatMap((alias) => [alias, object]));
  return object;
}

function cloneEncoding(encoding: Value): Value {
  const codec = codecOf(encoding);
  return codec === undefined
    ? encoding && callMethodNamed("renew", [encoding], SCALAR)
    : objectFor(codec.renew?.() ?? codec);
}

/** The string of a value that is a number too. */
function stringPart(value: Value): Value {
  return value instanceof Dual ? value.string : value;
}

/** Gives whether the flag was on, or undef for what is not a string. */
function flagSetter(change: (string: PerlString) => PerlString): NativeSub {
  return {
    prototype: "$",
    copiesArguments: false,
    body(args): Value {
      const string = stringPart(args.get(0));
      if (typeof string !== "string" && !(string instanceof Text)) return undefined;
      args.cell(0).set(change(string));
      return string instanceof Text;
    },
  };
}

function defineCodecClasses(): void {
  const codec = (args: Frame): Codec => codecOf(args.get(0)) ?? fail("Not an encoding object");
  const method = (direction: Direction): NativeSub => ({
    copiesArguments: false,
    body: (args) => codec(args) && convert(args.get(0), direction, args, 1),
  });
  for (const className of ["Encode::XS", "Encode::utf8", "Encode::Unicode"]) {
    defineSubs(className, {
      name: (args) => codec(args).name,
      encode: method("encode"),
      decode: method("decode"),
      renew: (args) => cloneEncoding(args.get(0)),
    })
      .glob("ISA")
      .array.push("Encode::Encoding");
  }
}

export function install(): void {
  // Programs call `bytes::length` with no `use`, since perl's version of this module loads it.
  loadNative("bytes.pm", installBytes);
  loadNative("Carp.pm", installCarp);
  loadNative("Encode/Alias.pm", installAlias);
  loadNative("Encode/Encoding.pm", installEncoding);
  defineCodecClasses();
  const byDefault = [
    "decode",
    "decode_utf8",
    "encode",
    "encode_utf8",
    "str2bytes",
    "bytes2str",
    "encodings",
    "find_encoding",
    "find_mime_encoding",
    "clone_encoding",
  ];
  const constants = { ...CHECK, ...FALLBACKS };
  const optional = [
    "_utf8_off",
    "_utf8_on",
    "define_encoding",
    "from_to",
    "is_16bit",
    "is_8bit",
    "is_utf8",
    "perlio_ok",
    "resolve_alias",
    "utf8_downgrade",
    "utf8_upgrade",
    ...Object.keys(constants),
  ];
  defineModule("Encode", {
    version: "3.17",
    export: byDefault,
    exportOk: optional,
    exportTags: {
      all: [...byDefault, ...optional],
      default: byDefault,
      fallbacks: Object.keys(FALLBACKS),
      fallback_all: Object.keys(constants),
    },
    constants,
    subs: {
      encode: converter("encode"),
      decode: converter("decode"),
      str2bytes: converter("encode"),
      bytes2str: converter("decode"),
      encode_utf8: {
        prototype: "$",
        body: (args) => (args.get(0) === undefined ? undefined : encodeUtf8(str(args.get(0)))),
      },
      decode_utf8: {
        prototype: "$;$",
        copiesArguments: false,
        body: (args) => convert(findEncoding("utf8"), "decode", args, 0),
      },
      from_to: { prototype: "$$$;$", copiesArguments: false, body: fromTo },
      encodings,
      find_encoding: { prototype: "$;$", body: (args) => findEncoding(args.get(0)) },
      getEncoding: (args) => findEncoding(args.get(Number(args.get(0) === "Encode"))),
      find_mime_encoding: { prototype: "$;$", body: findMimeEncoding },
      clone_encoding: { prototype: "$", body: (args) => cloneEncoding(findEncoding(args.get(0))) },
      resolve_alias: { prototype: "$", body: (args) => nameOf(findEncoding(args.get(0))) ?? [] },
      define_encoding: defineEncoding,
      define_alias: (args) => defineAliases(args.values()),
      perlio_ok(args) {
        const encoding = findEncoding(args.get(0));
        return encoding === undefined ? 0 : callMethodNamed("perlio_ok", [encoding], SCALAR);
      },
      is_utf8: { prototype: "$;$", body: (args) => stringPart(args.get(0)) instanceof Text },
      _utf8_on: flagSetter((string) =>
        string instanceof Text ? string : new Text(decodeUtf8(string) ?? string),
      ),
      _utf8_off: flagSetter((string) =>
        string instanceof Text ? encodeUtf8(string.chars) : string,
      ),
    },
  });
}
