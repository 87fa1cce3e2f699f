import { Scalar } from "../../core/index.ts";
import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { install as installOpen3, start } from "./Open3.ts";

export function install(): void {
  loadNative("IPC/Open3.pm", installOpen3);
  defineModule("IPC::Open2", {
    version: "1.06",
    export: ["open2"],
    subs: {
      open2: {
        copiesArguments: false,
        body: (args) =>
          start("open2", [
            args.cell(1),
            args.cell(0),
            new Scalar(">&STDERR"),
            ...args.cells().slice(2),
          ]),
      },
    },
  });
}
