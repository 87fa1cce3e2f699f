// The other half of src/bundle/packed-compiler.ts, which runs in the bundle.
import type { Compiler } from "../../runtime/core/compiler-hook.ts";
import * as host from "../../runtime/host/index.ts";
import { base64Reader } from "../../runtime/host/tree/archive.ts";
import type { Codec } from "../../runtime/host/types.ts";

/** `runtime` holds the modules that the script requires. */
export function unpackCompiler(
  packed: string,
  codec: Codec,
  runtime: Record<string, object>,
): Compiler {
  function load(): Compiler {
    const bytes = host.decompress(base64Reader(packed)(0, packed.length), codec);
    const module = { exports: {} as { createCompiler(): Compiler } };
    const run = new Function(
      "module",
      "require",
      `"use strict";${host.readLatin1(bytes, bytes.length)}`,
    );
    run(module, (name: string) => runtime[name]);
    return module.exports.createCompiler();
  }
  let compiler: Compiler | undefined;
  return { compile: (source) => (compiler ??= load()).compile(source) };
}
