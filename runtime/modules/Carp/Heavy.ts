import { globNamed } from "../../core/index.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installCarp } from "../Carp.ts";

export function install(): void {
  loadNative("Carp.pm", installCarp);
  globNamed("Carp::Heavy::VERSION").scalar.set("1.52");
}
