// IO, with the C part of IO::Poll. That of IO::Handle and its kin is in their own files.
import { str, warnIf } from "../core/index.ts";
import { requireModule } from "../program/require.ts";
import { defineModule } from "./define.ts";
import { installPoll } from "./IO/polling.ts";

const USUAL_CLASSES = ["Handle", "Seekable", "File", "Pipe", "Socket", "Dir"];

export function install(): void {
  installPoll();
  defineModule("IO", {
    version: "1.50",
    subs: {
      import(args): void {
        if (args.length < 2) warnIf("deprecated", 'Parameterless "use IO" deprecated');
        const names = args.length > 1 ? args.values(1) : USUAL_CLASSES;
        for (const name of names) requireModule(`IO/${str(name).replaceAll("::", "/")}.pm`);
      },
    },
  });
}
