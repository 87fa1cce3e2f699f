import { fail, type Frame, type Glob, mainGlob, str, warnIf } from "../core/index.ts";
import { binmode } from "../io/control.ts";
import { KNOWN_LAYER } from "../io/layers.ts";
import { environmentVariable } from "../os/environment.ts";
import { defineModule } from "./define.ts";
import { hintHash } from "../core/compiling.ts";
import { findIo } from "../io/handle.ts";

function localeLayer(): string {
  const locale = ["LC_ALL", "LC_CTYPE", "LANG"].map(environmentVariable).find(Boolean);
  return `encoding(${/\.([^@]+)/.exec(locale ?? "")?.[1] ?? "ascii"})`;
}

/** Spells a specification as `${^OPEN}` holds it. */
function normalize(specification: string): string {
  const layers = specification.split(/\s+/).filter((layer) => layer !== "");
  return layers
    .map((written) => {
      const layer = written.replace(/^:/, "");
      if (layer === "locale") return `:${localeLayer()}`;
      const name = layer.replace(/[(:].*/, "");
      if (!KNOWN_LAYER.test(name)) warnIf("layer", `Unknown PerlIO layer '${name}'`);
      return `:${layer}`;
    })
    .join(" ");
}

function importLayers(args: Frame): void {
  const pending = args.values(1).map((value) => str(value));
  if (pending.length === 0) fail("open: needs explicit list of PerlIO layers");
  const setting = mainGlob("\x0fPEN").scalar;
  let [input = "", output = ""] = str(setting.get()).split("\0");
  let includesStandard = false;
  while (pending.length > 0) {
    const word = pending.shift()!;
    if (/^:?(std|locale)$/.test(word)) includesStandard = true;
    if (/^:?std$/.test(word)) continue;
    const isLayer = /^:?(utf8|locale|encoding\(.+\))$/.test(word);
    const direction = isLayer ? "IO" : word;
    if (!/^(IN|OUT|IO)$/.test(direction))
      fail(`Unknown PerlIO layer class '${word}' (need IN, OUT or IO)`);
    const layers = normalize(isLayer ? word : (pending.shift() ?? ""));
    for (const [, layer] of layers.matchAll(/:(crlf|raw)(?!\S)/g))
      hintHash().set(`open_${direction}`, layer);
    if (direction !== "OUT") input = layers;
    if (direction !== "IN") output = layers;
  }
  setting.set(`${input}\0${output}`);
  if (!includesStandard) return;
  for (const [name, layers] of [
    ["STDIN", input],
    ["STDOUT", output],
    ["STDERR", output],
  ])
    if (layers !== "") pushOnto(mainGlob(name), layers);
}

/** A second `use open` with the same encoding must not encode twice. */
function pushOnto(handle: Glob, layers: string): void {
  binmode(handle, layers);
  const [below, top] = findIo(handle)?.stream?.layers.slice(-2) ?? [];
  if (top?.name === "encoding" && top.argument === below.argument) binmode(handle, ":pop");
}

export function install(): void {
  defineModule("open", { version: "1.13", subs: { import: importLayers } });
}
