// Layer specifications such as ":raw:encoding(UTF-8)".
import { fail, pragmasAt, str, type Value, warnIf } from "../core/index.ts";
import { EINVAL, ENOENT } from "../host/errno.ts";
import { setErrno } from "../os/errno.ts";
import { CrlfFilter } from "./crlf.ts";
import { encodingLayer } from "./encoding.ts";
import type { Layer, Stream } from "./stream.ts";
import { moduleHook } from "../core/module-hook.ts";

export interface LayerRequest extends Pick<Layer, "name" | "argument"> {
  /** Set for a layer that was made before its file was opened. Puts it on the stream. */
  apply?: (stream: Stream) => boolean;
  /** Set for a layer that opens what `open` names by itself. Gives a stream for it to stand on. */
  open?: (target: Value) => Stream | undefined;
}

/** Filled by PerlIO::via. `name` is the layer's class. Failure sets `$!`. */
export const viaHook: {
  prepare?: (
    name: string | undefined,
    flags: number,
  ) => Pick<LayerRequest, "apply" | "open"> | undefined;
  push?: (stream: Stream, name: string | undefined) => boolean;
} = {};

export const KNOWN_LAYER =
  /^(unix|perlio|stdio|crlf|utf8|bytes|raw|pop|encoding|scalar|pending|mmap|via)$/;

/** Undefined, with `$!` set, if the specification is bad. */
export function parseLayers(specification: string): LayerRequest[] | undefined {
  const requests: LayerRequest[] = [];
  for (let rest = specification; (rest = rest.replace(/^[\s:]+/, "")) !== "";) {
    const match = /^([A-Za-z_]\w*)(?:\(((?:[^()]|\([^()]*\))*)\))?/.exec(rest);
    if (match === null) {
      const quote = rest[0] === "'" ? '"' : "'";
      warnIf(
        "layer",
        `Invalid separator character ${quote}${rest[0]}${quote} in PerlIO layer specification ${rest}`,
      );
      return setErrno(EINVAL);
    }
    const [whole, name, argument] = match;
    if (rest[whole.length] === "(") {
      warnIf("layer", `Argument list not closed for PerlIO layer "${rest}"`);
      return setErrno(EINVAL);
    }
    if (name === "via" && !moduleHook.loadNative("PerlIO/via.pm"))
      fail(
        "Can't load PerlIO/via.pm: this program was built without it (bundle it with --include)",
      );
    if (!KNOWN_LAYER.test(name)) {
      warnIf("layer", `Unknown PerlIO layer "${name}"`);
      return setErrno(ENOENT);
    }
    requests.push({ name, argument });
    rest = rest.slice(whole.length);
  }
  return requests;
}

/** The layers that `use open` asks for where the running statement is. */
export function defaultLayers(isOutput: boolean): LayerRequest[] {
  return parseLayers(str(pragmasAt().hintHash?.[isOutput ? "open>" : "open<"])) ?? [];
}

function isTextMode([bottom, next]: Layer[]): boolean {
  return bottom.name === "unix" && next.name === "crlf";
}

function withLayer(layers: Layer[], { name, argument }: LayerRequest): Layer[] | undefined {
  const top = layers[layers.length - 1];
  switch (name) {
    case "raw":
      // On Windows the layer that buffers is `:crlf`, which stays but stops translating.
      return layers
        .map((layer, at) =>
          at === 1 && isTextMode(layers) ? { name: "perlio", utf8: false } : layer,
        )
        .filter((layer) => !layer.filter)
        .map((layer) => ({ ...layer, utf8: false }));
    case "utf8":
    case "bytes":
      return [...layers.slice(0, -1), { ...top, utf8: name === "utf8" }];
    case "pop":
      return layers.length > 1 ? layers.slice(0, -1) : layers;
    case "crlf":
      return top.name === name
        ? layers
        : [...layers, { name, utf8: top.utf8, filter: new CrlfFilter() }];
    case "encoding": {
      const layer = encodingLayer(argument?.trim() ?? "");
      return layer && [...layers, layer];
    }
    default:
      return top.name === name ? layers : [...layers, { name, utf8: false }];
  }
}

function pushLayer(stream: Stream, request: LayerRequest): boolean {
  const { name, argument, apply } = request;
  if (name === "via") return apply?.(stream) ?? viaHook.push!(stream, argument);
  const inPerl = stream.layers.findLast((layer) => layer.pop !== undefined);
  if (
    inPerl !== undefined &&
    (name === "raw" || (name === "pop" && inPerl === stream.layers.at(-1)))
  ) {
    inPerl.pop!();
    return name === "pop" || pushLayer(stream, request);
  }
  const layers = withLayer(stream.layers, request);
  if (layers === undefined) return setErrno(EINVAL) ?? false;
  stream.setLayers(layers);
  return true;
}

export function pushLayers(stream: Stream, requests: readonly LayerRequest[]): boolean {
  return requests.every((request) => pushLayer(stream, request));
}

/** A layer that is written in Perl may refuse before the file is touched. */
export function prepareLayers(requests: readonly LayerRequest[], flags: number): boolean {
  const inPerl = requests.filter(({ name }) => name === "via");
  return inPerl.every(
    (request) => Object.assign(request, viaHook.prepare!(request.argument, flags)).apply,
  );
}

/** Like `pushLayers`, for a new stream: a layer that can open files replaces the usual ones. */
export function openLayers(stream: Stream, requests: readonly LayerRequest[]): boolean {
  if (stream.memory === undefined && /^(unix|perlio)$/.test(requests[0]?.name))
    stream.setLayers(stream.layers.slice(0, 1));
  return pushLayers(stream, requests);
}

/** The requests that would give a new stream the layers of this one. */
export function layersOf(stream: Stream): LayerRequest[] {
  return stream.layers.flatMap((layer) => [layer, { name: layer.utf8 ? "utf8" : "bytes" }]);
}
