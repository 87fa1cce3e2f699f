// The streams that an application supplies, in the one form that an interpreter's thread calls.
import type { Streams } from "./protocol.ts";
import type { Input, Output } from "./types.ts";

function reader(input: Input = ""): Streams["read"] {
  const isWhole = typeof input === "string" || ArrayBuffer.isView(input);
  if (!isWhole && typeof input?.[Symbol.asyncIterator] !== "function")
    throw new TypeError("stdin must be a string, a Uint8Array or a stream");
  let chunks: Iterator<string | Uint8Array> | AsyncIterator<string | Uint8Array> | undefined;
  return async () => {
    chunks ??= isWhole ? [input].values() : input[Symbol.asyncIterator]();
    const { done, value } = await chunks.next();
    return done ? null : Buffer.from(value);
  };
}

function writer(output: Output, name: string): (bytes: Uint8Array) => unknown {
  if (typeof output === "function") return output;
  if (typeof output === "object" && "getWriter" in output)
    return (bytes) => {
      const lock = output.getWriter();
      return lock.write(bytes).finally(() => lock.releaseLock());
    };
  if (typeof output?.write !== "function")
    throw new TypeError(`${name} must be a writable stream or a function`);
  return (bytes) =>
    new Promise<void>((resolve, reject) => {
      const result = output.write(bytes, (error) => (error ? reject(error) : resolve()));
      // Only a stream that is full needs waiting for, and only a real one calls back.
      if (result !== false) resolve();
    });
}

export interface SuppliedStreams extends Streams {
  supplies: boolean[];
}

export function streamsFrom(stdin?: Input, stdout?: Output, stderr?: Output): SuppliedStreams {
  const writers = [
    undefined,
    stdout && writer(stdout, "stdout"),
    stderr && writer(stderr, "stderr"),
  ];
  return {
    supplies: writers.map((each) => each !== undefined),
    read: reader(stdin),
    write: async (descriptor, bytes) =>
      void (await writers[descriptor]!(Buffer.from(bytes, "latin1"))),
  };
}
