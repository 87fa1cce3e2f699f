// The Perl classes of Compress::Raw::Zlib's streams.
import {
  fail,
  type Frame,
  integer,
  type SubBody,
  truthy,
  type Value,
} from "../../../../core/index.ts";
import { defineSubs } from "../../../define.ts";
import { fromCodeUnits, octetsOf, toByteArray } from "../../../../native/octets.ts";
import { OpaqueObjects } from "../../../../native/opaque-objects.ts";
import { FLUSH } from "./deflate.ts";
import { areValid, bufferAt, readOptions } from "./arguments.ts";
import { type DeflateStream, FLAGS, type InflateStream, STATUS } from "./streams.ts";

export const deflaters = /* @__PURE__ */ new OpaqueObjects<DeflateStream>();
export const inflaters = /* @__PURE__ */ new OpaqueObjects<InflateStream>();

type Method<S> = (stream: S, args: Frame) => Value;

function defineStreamClass<S extends DeflateStream | InflateStream>(
  className: string,
  objects: OpaqueObjects<S>,
  own: Record<string, Method<S>>,
): void {
  const methods: Record<string, Method<S>> = {
    crc32: (stream) => stream.crc,
    adler32: (stream) => stream.adler,
    dict_adler: (stream) => stream.dictionaryAdler,
    total_in: (stream) => stream.engine.totalIn,
    total_out: (stream) => stream.engine.totalOut,
    compressedBytes: (stream) => stream.compressedBytes,
    uncompressedBytes: (stream) => stream.uncompressedBytes,
    get_Bufsize: (stream) => stream.bufferSize,
    status: (stream) => stream.status,
    STORABLE_freeze: () => fail(`Cannot freeze ${className} object\n`),
    ...own,
  };
  for (const [name, method] of Object.entries(methods)) {
    const body: SubBody = (args) =>
      method(
        objects.find(args.get(0)) ?? fail(`${className}::${name}: s is not of type ${className}`),
        args,
      );
    defineSubs(className, { [name]: { body, copiesArguments: false } });
  }
}

function changeParameters(stream: DeflateStream, args: Frame): Value {
  const caller = "Compress::Raw::Zlib::deflateParams";
  const given = readOptions(caller, args.values(1), {
    Level: undefined,
    Strategy: undefined,
    Bufsize: undefined,
  });
  if (Object.values(given).every((value) => value === undefined))
    fail(`${caller} needs Level and/or Strategy`);
  const { engine } = stream;
  const [level, strategy] = [
    integer(given.Level ?? stream.level),
    integer(given.Strategy ?? engine.strategy),
  ];
  if (!areValid(level, strategy)) return stream.report(STATUS.Z_STREAM_ERROR);
  stream.bufferSize = integer(given.Bufsize ?? stream.bufferSize);
  if (level !== stream.level || strategy !== engine.strategy) {
    if (engine.totalIn > 0)
      stream.waiting += fromCodeUnits(engine.deflate(new Uint8Array(0), FLUSH.block));
    stream.configure(level, strategy);
  }
  return stream.report(STATUS.Z_OK);
}

export function defineStreamClasses(): void {
  defineStreamClass("Compress::Raw::Zlib::deflateStream", deflaters, {
    deflate(stream, args) {
      const input = octetsOf(
        bufferAt(args, 1, "deflate").get() ?? "",
        "Wide character in Compress::Raw::Zlib::Deflate::deflate input parameter",
      );
      return stream.deflate(toByteArray(input), FLUSH.none, bufferAt(args, 2, "deflate"));
    },
    flush: (stream, args) =>
      stream.deflate(
        new Uint8Array(0),
        integer(args.get(2) ?? FLUSH.finish),
        bufferAt(args, 1, "flush"),
      ),
    deflateReset: (stream) => stream.reset(),
    deflateParams: changeParameters,
    deflateTune(stream, args) {
      const [good, lazy, nice, chain] = args.values(1).map((value) => integer(value));
      stream.engine.effort = { good, lazy, nice, chain };
      return STATUS.Z_OK;
    },
    get_Level: (stream) => stream.level,
    get_Strategy: (stream) => stream.engine.strategy,
    msg: () => undefined,
  });
  defineStreamClass("Compress::Raw::Zlib::inflateStream", inflaters, {
    inflate: (stream, args) =>
      stream.inflate(bufferAt(args, 1, "inflate"), bufferAt(args, 2, "inflate")),
    inflateSync: (stream, args) => stream.synchronize(bufferAt(args, 1, "inflateSync")),
    inflateReset: (stream) => stream.reset(),
    inflateCount: (stream) => stream.lastCount,
    msg: (stream) => stream.engine.message,
    get_Append: (stream) => (stream.flags & FLAGS.FLAG_APPEND) !== 0,
    set_Append(stream, args) {
      const old = stream.flags & FLAGS.FLAG_APPEND;
      stream.flags += Number(truthy(args.get(1))) - old;
      return old !== 0;
    },
  });
}
