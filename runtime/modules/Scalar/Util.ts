import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installListUtil } from "../List/Util.ts";
import { scalarUtilSubs } from "./Util/functions.ts";

export function install(): void {
  loadNative("List/Util.pm", installListUtil);
  defineModule("Scalar::Util", { version: "1.62", exportOk: Object.keys(scalarUtilSubs()) });
}
