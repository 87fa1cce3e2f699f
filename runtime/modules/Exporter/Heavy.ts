import { stashNamed } from "../../core/index.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installExporter } from "../Exporter.ts";

const SUBS = ["export", "export_to_level", "export_tags", "export_ok_tags", "require_version"];

export function install(): void {
  loadNative("Exporter.pm", installExporter);
  const stash = stashNamed("Exporter::Heavy");
  for (const name of SUBS)
    stash.glob(`heavy_${name}`).setCode(stashNamed("Exporter").glob(name).code);
  stash.glob("VERSION").scalar.set("5.77");
}
