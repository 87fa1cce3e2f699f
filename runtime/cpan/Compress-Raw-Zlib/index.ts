// The C part of Compress::Raw::Zlib, on pako. Node's own zlib cannot stream without waiting.
import { Z_OK } from "pako";
import {
  fail,
  type Frame,
  globNamed,
  integer,
  LIST,
  type Returned,
  type SubBody,
  type Value,
  type Want,
} from "../../core/index.ts";
import { bufferAt, bytesIn, constantLookUp } from "../../native/codec-buffers.ts";
import { enumerate } from "../../native/constant-lists.ts";
import { octetsOf, toByteArray } from "../../native/octets.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { adler32, combineAdler32, combineCrc32, crc32 } from "./checksums.ts";
import { DEFLATE_METHODS, DeflateStream } from "./deflate-stream.ts";
import { INFLATE_METHODS, InflateStream } from "./inflate-stream.ts";
import { SCAN_METHODS, ScanStream } from "./scan-stream.ts";
import { statusValue } from "./stream.ts";

export { port } from "./port.ts";

const PACKAGE = "Compress::Raw::Zlib";
/** The release of zlib whose output this matches. */
const [ZLIB_VERSION, ZLIB_VERNUM] = ["1.2.13", 0x12d0];
const UNIX = 3;

const CONSTANTS = `NO_FLUSH PARTIAL_FLUSH SYNC_FLUSH FULL_FLUSH FINISH BLOCK TREES
  VERSION_ERROR=-6 BUF_ERROR MEM_ERROR DATA_ERROR STREAM_ERROR ERRNO OK STREAM_END NEED_DICT
  DEFAULT_COMPRESSION=-1 NO_COMPRESSION BEST_SPEED BEST_COMPRESSION=9
  DEFAULT_STRATEGY=0 FILTERED HUFFMAN_ONLY RLE FIXED BINARY=0 ASCII UNKNOWN DEFLATED=8 NULL=0`;

const deflaters = /* @__PURE__ */ new OpaqueObjects<DeflateStream>();
const inflaters = /* @__PURE__ */ new OpaqueObjects<InflateStream>();
const scanners = /* @__PURE__ */ new OpaqueObjects<ScanStream>();

function integers(args: Frame, from: number, count: number): number[] {
  return args
    .values(from)
    .slice(0, count)
    .map((value) => integer(value));
}

function outcome(status: number, create: () => Value, want: Want): Returned {
  const object = status === Z_OK ? create() : undefined;
  return want === LIST ? [object, statusValue(status)] : object;
}

/** `prepare` runs once zlib has accepted the parameters, which start at the argument `from`. */
function newDeflater(
  args: Frame,
  from: number,
  want: Want,
  prepare: (stream: DeflateStream) => number,
): Returned {
  const stream = new DeflateStream(integer(args.get(from)), integer(args.get(from + 6)));
  const status = stream.start(integers(args, from + 1, 5)) || prepare(stream);
  return outcome(status, () => deflaters.create(`${PACKAGE}::deflateStream`, stream), want);
}

function deflateInit(args: Frame, want: Want): Returned {
  const complaint = `Wide character in ${PACKAGE}::Deflate::new dicrionary parameter`;
  const dictionary = toByteArray(octetsOf(args.get(7) ?? "", complaint));
  return newDeflater(args, 0, want, (stream) =>
    dictionary.length === 0 ? Z_OK : stream.setDictionary(dictionary),
  );
}

function inflateInit<Kind extends InflateStream>(
  Class: new (flags: number, bufferSize: number) => Kind,
  objects: OpaqueObjects<Kind>,
  className: string,
): SubBody {
  return (args, want) => {
    const [flags, windowBits, bufferSize] = integers(args, 0, 3);
    const stream = new Class(flags, bufferSize);
    const status = stream.start(windowBits, toByteArray(octetsOf(args.get(3) ?? "")));
    return outcome(status, () => objects.create(`${PACKAGE}::${className}`, stream), want);
  };
}

function checksum(name: string, update: (bytes: Uint8Array, previous?: number) => number): SubBody {
  return (args) => {
    const octets = bytesIn(bufferAt(args, 0, name), `${PACKAGE}::${name}`);
    const offset = integer(args.get(2) ?? 0);
    if (offset < 0 || offset > octets.length) fail(`Offset out of range in ${PACKAGE}::${name}`);
    const previous = args.get(1) === undefined ? undefined : integer(args.get(1));
    return update(toByteArray(octets.slice(offset)), previous);
  };
}

function combining(combine: (first: number, second: number, length: number) => number): SubBody {
  return (args) => combine(integer(args.get(0)), integer(args.get(1)), integer(args.get(2)));
}

export function boot(): void {
  defineFunctions(PACKAGE, {
    "constant(sv)": constantLookUp("Zlib", {
      ...enumerate("Z_", CONSTANTS),
      ZLIB_VERSION,
      OS_CODE: UNIX,
      MAX_MEM_LEVEL: 9,
      MAX_WBITS: 15,
      DEF_WBITS: undefined,
    }),
    "zlib_version()": () => ZLIB_VERSION,
    "ZLIB_VERNUM()": () => ZLIB_VERNUM,
    "zlibCompileFlags()": () => 0xa9,
    "haveScalarReadonly()": () => true,
    "crc32(buf, crc=crcInitial, offset=0)": checksum("crc32", crc32),
    "adler32(buf, adler=adlerInitial)": checksum("adler32", adler32),
    "crc32_combine(crc1, crc2, len2)": combining(combineCrc32),
    "adler32_combine(adler1, adler2, len2)": combining(combineAdler32),
    "_deflateInit(flags, level, method, windowBits, memLevel, strategy, bufsize, dictionary)":
      deflateInit,
    "_inflateInit(flags, windowBits, bufsize, dictionary)": inflateInit(
      InflateStream,
      inflaters,
      "inflateStream",
    ),
    "_inflateScanInit(flags, windowBits, bufsize, dictionary)": inflateInit(
      ScanStream,
      scanners,
      "inflateScanStream",
    ),
  });
  deflaters.defineMethods(`${PACKAGE}::deflateStream`, DEFLATE_METHODS);
  inflaters.defineMethods(`${PACKAGE}::inflateStream`, INFLATE_METHODS);
  scanners.defineMethods(`${PACKAGE}::inflateScanStream`, {
    ...SCAN_METHODS,
    "_createDeflateStream(inf_s, flags, level, method, windowBits, memLevel, strategy, bufsize)": (
      scanner,
      args,
      want,
    ) => newDeflater(args, 1, want, (stream) => scanner.continueIn(stream)),
  });
  globNamed(`${PACKAGE}::gzip_os_code`).scalar.set(UNIX);
  globNamed(`${PACKAGE}::BUILD_ZLIB`).scalar.set(0);
}
