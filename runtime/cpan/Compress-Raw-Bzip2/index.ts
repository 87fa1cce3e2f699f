// The C part of Compress::Raw::Bzip2.
import {
  Dual,
  fail,
  type Frame,
  integer,
  LIST,
  type Returned,
  type Scalar,
  Text,
  type Value,
  type Want,
} from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { bufferAt, bytesIn, constantLookUp, outputBufferAt } from "../../native/codec-buffers.ts";
import { enumerate } from "../../native/constant-lists.ts";
import { type Method, OpaqueObjects } from "../../native/opaque-objects.ts";
import { Compressor } from "./compressor.ts";
import { Decompressor } from "./decompressor.ts";
import { STATUS } from "./format.ts";

export { port } from "./port.ts";

const [BZIP2, BUNZIP2] = ["Compress::Raw::Bzip2", "Compress::Raw::Bunzip2"];
/** What one call gives at most, where its output is limited. */
const LIMIT = 16 * 1024;

/** From the highest status down. */
const STATUS_TEXTS = [
  "End of Stream",
  "Finish OK",
  "Flush OK",
  "Run OK",
  "",
  "Sequence Error",
  "Param Error",
  "Memory Error",
  "Data Error",
  "Magic Error",
];

interface Stream {
  appends: boolean;
  compressedBytes: number;
  uncompressedBytes: number;
}

interface Writing extends Stream {
  /** Undefined once it is closed. */
  compressor: Compressor | undefined;
}

interface Reading extends Stream {
  decompressor: Decompressor;
  consumes: boolean;
  limit: number;
  /** Output that the limit has held back. */
  waiting: string;
  lastCount: number;
  status: number;
}

const writers = /* @__PURE__ */ new OpaqueObjects<Writing>();
const readers = /* @__PURE__ */ new OpaqueObjects<Reading>();

function statusValue(status: number): Value {
  return new Dual(status, STATUS_TEXTS[STATUS.STREAM_END - status]);
}

function options(args: Frame, defaults: readonly number[]): number[] {
  return defaults.map((usual, index) =>
    index + 1 < args.length ? integer(args.get(index + 1)) : usual,
  );
}

function outcome(object: Value, want: Want): Returned {
  return want === LIST
    ? [object, statusValue(object === undefined ? STATUS.PARAM_ERROR : STATUS.OK)]
    : object;
}

function newWriter(args: Frame, want: Want): Returned {
  const [appends, level, workFactor] = options(args, [1, 1, 0]);
  if (level < 1 || level > 9 || workFactor < 0 || workFactor > 250) return outcome(undefined, want);
  const stream = {
    appends: appends !== 0,
    compressedBytes: 0,
    uncompressedBytes: 0,
    compressor: new Compressor(level),
  };
  return outcome(writers.create(args.get(0), stream), want);
}

function newReader(args: Frame, want: Want): Returned {
  const [appends, consumes, small, verbosity, isLimited] = options(args, [1, 1, 0, 0, 0]);
  if ((small !== 0 && small !== 1) || verbosity < 0 || verbosity > 4)
    return outcome(undefined, want);
  const stream: Reading = {
    appends: appends !== 0,
    compressedBytes: 0,
    uncompressedBytes: 0,
    decompressor: new Decompressor(),
    consumes: consumes !== 0 || isLimited !== 0,
    limit: isLimited === 0 ? Infinity : LIMIT,
    waiting: "",
    lastCount: 0,
    status: STATUS.OK,
  };
  return outcome(readers.create(args.get(0), stream), want);
}

/** `step` gives the output, and `status` is that of success. */
function write(
  stream: Writing,
  target: Scalar,
  where: string,
  status: number,
  step: (compressor: Compressor) => string,
): Value {
  const old = bytesIn(target, `${BZIP2}::${where} parameter`);
  if (stream.compressor === undefined) return statusValue(STATUS.SEQUENCE_ERROR);
  const output = step(stream.compressor);
  if (status === STATUS.STREAM_END) stream.compressor = undefined;
  stream.compressedBytes += output.length;
  target.set((stream.appends ? old : "") + output);
  return statusValue(status);
}

function deflate(stream: Writing, args: Frame): Value {
  const input = bytesIn(bufferAt(args, 1, "deflate"), `${BZIP2}::bzdeflate input parameter`);
  stream.uncompressedBytes += input.length;
  const status = input === "" ? STATUS.OK : STATUS.RUN_OK;
  return write(
    stream,
    outputBufferAt(args, 2, "deflate"),
    "bzdeflate output",
    status,
    (compressor) => compressor.add(input),
  );
}

/** Gives the output, and leaves the status in the stream. */
function readAll(stream: Reading): string {
  const { decompressor, limit } = stream;
  let output = stream.waiting;
  for (let block; output.length < limit && (block = decompressor.next()) !== "";) output += block;
  stream.waiting = output.slice(limit);
  stream.status = decompressor.status ?? STATUS.OK;
  return output.slice(0, limit);
}

function inflate(stream: Reading, args: Frame): Value {
  const { decompressor } = stream;
  const source = bufferAt(args, 1, "bzinflate");
  if (stream.consumes && source.extras?.readOnly)
    fail(
      `${BUNZIP2}::bzinflate input parameter cannot be read-only when ConsumeInput is specified`,
    );
  decompressor.input = bytesIn(source, `${BUNZIP2}::bzinflate input parameter`);
  decompressor.position = 0;
  const target = outputBufferAt(args, 2, "bzinflate");
  const old = bytesIn(target, `${BUNZIP2}::bzinflate output parameter`);
  if (decompressor.status === STATUS.STREAM_END)
    return statusValue((stream.status = STATUS.SEQUENCE_ERROR));
  const output = readAll(stream);
  const whole = (stream.appends ? old : "") + (stream.status < 0 ? "" : output);
  target.set(target.get() instanceof Text ? new Text(whole) : whole);
  if (stream.status < 0) return statusValue(stream.status);
  stream.uncompressedBytes += stream.lastCount = output.length;
  stream.compressedBytes += decompressor.position;
  if (stream.consumes) source.set(decompressor.input.slice(decompressor.position));
  return statusValue(stream.status);
}

function counters(
  input: Exclude<keyof Stream, "appends">,
  output: typeof input,
): Record<string, Method<Stream>> {
  return {
    "compressedBytes(s)": (stream) => stream.compressedBytes,
    "uncompressedBytes(s)": (stream) => stream.uncompressedBytes,
    "total_in_lo32(s)": (stream) => stream[input] >>> 0,
    "total_out_lo32(s)": (stream) => stream[output] >>> 0,
  };
}

export function boot(): void {
  const statuses = Object.entries(STATUS).map(([name, status]) => [`BZ_${name}`, status]);
  defineFunctions(BZIP2, {
    "constant(sv)": constantLookUp("Bzip2", {
      ...enumerate("BZ_", "RUN FLUSH FINISH"),
      ...Object.fromEntries(statuses),
    }),
    // Without this, the class's AUTOLOAD would take the name for that of a constant.
    "DESTROY(s)": () => {},
    "bzlibversion()": () => "1.0.8, 13-Jul-2019",
    "new(className, appendOut=1, blockSize100k=1, workfactor=0, verbosity=0)": newWriter,
  });
  defineFunctions(BUNZIP2, {
    "new(className, appendOut=1, consume=1, small=0, verbosity=0, limitOutput=0)": newReader,
  });
  writers.defineMethods(BZIP2, {
    ...counters("uncompressedBytes", "compressedBytes"),
    "bzdeflate(s, buf, output)": deflate,
    "bzflush(s, output)": (stream, args) =>
      write(
        stream,
        outputBufferAt(args, 1, "close"),
        "bzflush input",
        STATUS.RUN_OK,
        (compressor) => compressor.flush(),
      ),
    "bzclose(s, output)": (stream, args) =>
      write(
        stream,
        outputBufferAt(args, 1, "close"),
        "bzclose input",
        STATUS.STREAM_END,
        (compressor) => compressor.finish(),
      ),
  });
  readers.defineMethods(BUNZIP2, {
    ...counters("compressedBytes", "uncompressedBytes"),
    "bzinflate(s, buf, output)": inflate,
    "inflateCount(s)": (stream) => stream.lastCount,
    "status(s)": (stream) => stream.status,
  });
}
