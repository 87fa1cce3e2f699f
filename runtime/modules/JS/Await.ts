// `use JS::Await`, which is what `use JS` means in a file that names `JS::await`. Where Perl can wait,
// it moves the program's JavaScript to a thread whose event loop can turn meanwhile.
import * as host from "../../host/index.ts";
import { remoteOf } from "../../host/marks.ts";
import { bundledImports, javaScript, type JavaScriptSource } from "../../interop/imports.ts";
import { canWait } from "../../interop/promises.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installJs } from "../JS.ts";

function loaded(promise: unknown): unknown {
  return remoteOf(promise)!.wait(Infinity)![0];
}

const onOtherThread: JavaScriptSource = {
  global: (name) => host.asyncHalf()!.global(name),
  import(specifier, nearFiles) {
    const half = host.asyncHalf()!;
    if (specifier.startsWith("node:")) return half.builtin(specifier);
    const location = bundledImports.has(specifier) ? javaScript.bundle : undefined;
    return loaded(
      location ? half.importBundled(specifier, location) : half.import(specifier, nearFiles),
    );
  },
  bytes: (bytes) => new (onOtherThread.global("Uint8Array") as Uint8ArrayConstructor)(bytes),
};

export function install(): void {
  loadNative("JS.pm", installJs);
  if (canWait()) javaScript.source = onOtherThread;
}
