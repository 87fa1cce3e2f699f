// Compress::Raw::Zlib. Node's zlib cannot stream without waiting, so the codec is in Zlib/.
import {
  fail,
  type Frame,
  integer,
  LIST,
  newArray,
  type Returned,
  str,
  type SubBody,
  truthy,
  type Value,
  type Want,
} from "../../../core/index.ts";
import { unsupported } from "../../../os/unsupported.ts";
import { defineModule, defineSubs } from "../../define.ts";
import { octetsOf, toByteArray } from "../../../native/octets.ts";
import { adler32, combineAdler32, combineCrc32, crc32 } from "./Zlib/checksums.ts";
import { Deflater } from "./Zlib/deflate.ts";
import { Inflater } from "./Zlib/inflate.ts";
import { DeflateStream, FLAGS, InflateStream, STATUS, statusValue } from "./Zlib/streams.ts";
import { areValid, bufferAt, readOptions } from "./Zlib/arguments.ts";
import { defineStreamClasses, deflaters, inflaters } from "./Zlib/stream-classes.ts";
import { type Wrapper } from "./Zlib/format.ts";

const PACKAGE = "Compress::Raw::Zlib";
const ZLIB_VERSION = "1.2.13";
const [MAX_WBITS, MAX_MEM_LEVEL, Z_DEFLATED, GZIP_BITS, EITHER_BITS] = [15, 9, 8, 16, 32];

const GROUPS = {
  flush: {
    Z_NO_FLUSH: 0,
    Z_PARTIAL_FLUSH: 1,
    Z_SYNC_FLUSH: 2,
    Z_FULL_FLUSH: 3,
    Z_FINISH: 4,
    Z_BLOCK: 5,
  },
  level: { Z_NO_COMPRESSION: 0, Z_BEST_SPEED: 1, Z_BEST_COMPRESSION: 9, Z_DEFAULT_COMPRESSION: -1 },
  strategy: { Z_FILTERED: 1, Z_HUFFMAN_ONLY: 2, Z_RLE: 3, Z_FIXED: 4, Z_DEFAULT_STRATEGY: 0 },
  status: STATUS,
};

function outcome(object: Value, want: Want): Returned {
  return want === LIST
    ? [object, statusValue(object === undefined ? STATUS.Z_STREAM_ERROR : STATUS.Z_OK)]
    : object;
}

function dictionaryOf(value: Value): Uint8Array | undefined {
  return str(value) === ""
    ? undefined
    : toByteArray(
        octetsOf(value, `Wide character in ${PACKAGE}::Deflate::new dictionary parameter`),
      );
}

function wrapperFor(windowBits: number): Wrapper {
  if (windowBits < 0) return "raw";
  return windowBits > MAX_WBITS ? "gzip" : "zlib";
}

function newDeflater(values: readonly Value[], want: Want): Returned {
  const [flags, level, method, windowBits, memoryLevel, strategy, bufferSize] = values
    .slice(0, 7)
    .map((value) => integer(value));
  const wrapper = wrapperFor(windowBits);
  const bits = wrapper === "gzip" ? windowBits - GZIP_BITS : Math.abs(windowBits);
  const dictionary = dictionaryOf(values[7]);
  const isInRange =
    bits >= 8 && bits <= MAX_WBITS && memoryLevel >= 1 && memoryLevel <= MAX_MEM_LEVEL;
  if (
    !isInRange ||
    !areValid(level, strategy) ||
    method !== Z_DEFLATED ||
    (dictionary && wrapper === "gzip")
  )
    return outcome(undefined, want);
  const stream = new DeflateStream(
    () => new Deflater(wrapper, Math.max(bits, 9), memoryLevel),
    flags,
    bufferSize,
  );
  stream.configure(level, strategy);
  if (dictionary !== undefined) {
    stream.engine.setDictionary(dictionary);
    stream.dictionaryAdler = adler32(dictionary);
  }
  return outcome(deflaters.create(`${PACKAGE}::deflateStream`, stream), want);
}

function newInflater(values: readonly Value[], want: Want): Returned {
  const [flags, windowBits, bufferSize] = values.slice(0, 3).map((value) => integer(value));
  const bits = windowBits < 0 ? -windowBits : windowBits % GZIP_BITS;
  if ((bits !== 0 && bits < 8) || bits > MAX_WBITS || windowBits > EITHER_BITS + MAX_WBITS)
    return outcome(undefined, want);
  const wrapper = windowBits >= EITHER_BITS ? "detect" : wrapperFor(windowBits);
  const stream = new InflateStream(() => new Inflater(wrapper), flags, bufferSize);
  stream.dictionary = dictionaryOf(values[3]);
  if (wrapper === "raw" && stream.dictionary !== undefined)
    stream.engine.setDictionary(stream.dictionary);
  return outcome(inflaters.create(`${PACKAGE}::inflateStream`, stream), want);
}

/** The options that are flags, in the order of their bits. */
function flagsOf(options: Record<string, Value>): number {
  return ["AppendOutput", "CRC32", "ADLER32", "ConsumeInput", "LimitOutput"].reduce(
    (flags, name, bit) => flags | (Number(truthy(options[name])) << bit),
    0,
  );
}

/** A window of no size beside a request for gzip means the largest. */
function windowBitsOf(option: Value): number {
  const bits = integer(option);
  return (bits & MAX_WBITS) === 0 ? bits + MAX_WBITS : bits;
}

const COMMON_OPTIONS = {
  AppendOutput: false,
  CRC32: false,
  ADLER32: false,
  Bufsize: 4096,
  WindowBits: MAX_WBITS,
  Dictionary: "",
};

function deflateNew(args: Frame, want: Want): Returned {
  const given = readOptions(`${PACKAGE}::Deflate::new`, args.values(1), {
    ...COMMON_OPTIONS,
    Level: -1,
    Method: Z_DEFLATED,
    MemLevel: MAX_MEM_LEVEL,
    Strategy: 0,
  });
  return newDeflater(
    [
      flagsOf(given),
      given.Level,
      given.Method,
      windowBitsOf(given.WindowBits),
      given.MemLevel,
      given.Strategy,
      given.Bufsize,
      given.Dictionary,
    ],
    want,
  );
}

function inflateNew(args: Frame, want: Want): Returned {
  const given = readOptions(`${PACKAGE}::Inflate::new`, args.values(1), {
    ...COMMON_OPTIONS,
    ConsumeInput: true,
    LimitOutput: false,
  });
  return newInflater(
    [flagsOf(given), windowBitsOf(given.WindowBits), given.Bufsize, given.Dictionary],
    want,
  );
}

function checksum(name: string, update: (bytes: Uint8Array, previous?: number) => number): SubBody {
  return (args) => {
    const octets = octetsOf(
      bufferAt(args, 0, name).get() ?? "",
      `Wide character in ${PACKAGE}::${name}`,
    );
    const offset = integer(args.get(2));
    if (offset > octets.length) fail(`Offset out of range in ${PACKAGE}::${name}`);
    return update(
      toByteArray(octets.slice(offset)),
      args.get(1) === undefined ? undefined : integer(args.get(1)),
    );
  };
}

function combining(combine: (first: number, second: number, length: number) => number): SubBody {
  return (args) => combine(integer(args.get(0)), integer(args.get(1)), integer(args.get(2)));
}

export function install(): void {
  const exported = {
    ...GROUPS.flush,
    ...GROUPS.level,
    ...GROUPS.strategy,
    ...GROUPS.status,
    ZLIB_VERSION,
    ZLIB_VERNUM: 0x12d0,
    OS_CODE: 3,
    MAX_MEM_LEVEL,
    MAX_WBITS,
    Z_DEFLATED,
    Z_ASCII: 1,
    Z_BINARY: 0,
    Z_NULL: 0,
    Z_TREES: 6,
    Z_UNKNOWN: 2,
    WANT_GZIP: GZIP_BITS,
    WANT_GZIP_OR_ZLIB: EITHER_BITS,
  };
  const tags = Object.fromEntries(
    Object.entries(GROUPS).map(([tag, group]) => [tag, Object.keys(group)]),
  );
  const stash = defineModule(PACKAGE, {
    version: "2.105",
    export: [...Object.keys(exported), "crc32", "adler32", "DEF_WBITS"],
    exportTags: tags,
    constants: { ...exported, ...FLAGS },
    subs: {
      crc32: checksum("crc32", crc32),
      adler32: checksum("adler32", adler32),
      crc32_combine: combining(combineCrc32),
      adler32_combine: combining(combineAdler32),
      zlib_version: () => ZLIB_VERSION,
      zlibCompileFlags: () => 0xa9,
      haveScalarReadonly: () => true,
      // Compress::Zlib makes its streams with these two.
      _deflateInit: (args, want) => newDeflater(args.values(), want),
      _inflateInit: (args, want) => newInflater(args.values(), want),
    },
  });
  stash.glob("gzip_os_code").scalar.set(exported.OS_CODE);
  stash.glob("XS_VERSION").scalar.set("2.105");
  // IO::Compress passes these on to its own users.
  stash.glob("DEFLATE_CONSTANTS").array.pushAll(Object.keys(exported));
  for (const [tag, names] of Object.entries(tags))
    stash.glob("DEFLATE_CONSTANTS").hash.set(tag, newArray([...names]));
  defineSubs(`${PACKAGE}::Deflate`, { new: deflateNew });
  defineSubs(`${PACKAGE}::Inflate`, { new: inflateNew });
  defineSubs(`${PACKAGE}::InflateScan`, {
    new: () => unsupported("Merging into a compressed stream"),
  });
  defineStreamClasses();
}
