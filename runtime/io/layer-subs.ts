// The subs about layers that perl has from the start.
import {
  bless,
  defineNative,
  type Frame,
  LIST,
  newHash,
  type Returned,
  str,
  truthy,
  type Value,
  type Want,
} from "../core/index.ts";
import { findIo, handleGlob } from "./handle.ts";
import { KNOWN_LAYER } from "./layers.ts";

const F_UTF8 = 0x8000;

function getLayers(args: Frame, want: Want): Returned {
  const options = newHash(args.values(1));
  const handle = args.get(0) === undefined ? undefined : findIo(handleGlob(args.get(0)));
  const isUsable = !truthy(options.get("output")) || handle?.canWrite;
  const layers = (isUsable && handle?.stream?.layers) || [];
  const described = layers.flatMap(({ name, argument, utf8 }): Value[] => {
    if (truthy(options.get("details"))) return [name, argument, utf8 ? F_UTF8 : 0];
    const full = argument === undefined ? name : `${name}(${argument})`;
    return utf8 ? [full, "utf8"] : [full];
  });
  return want === LIST ? described : described.at(-1);
}

export function installLayerSubs(): void {
  defineNative("PerlIO::get_layers", getLayers, { prototype: "*;@" });
  defineNative("PerlIO::Layer::find", (args) =>
    KNOWN_LAYER.test(str(args.get(1))) ? bless(newHash(), "PerlIO::Layer") : undefined,
  );
}
