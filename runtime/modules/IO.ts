// IO, with the C part of IO::Poll and IO::Socket. That of IO::Handle and its kin is in their own files.
import { str, warnIf } from "../core/index.ts";
import { requireModule } from "../program/require.ts";
import { defineModule, defineSubs } from "./define.ts";
import { installPoll } from "./IO/polling.ts";

const USUAL_CLASSES = ["Handle", "Seekable", "File", "Pipe", "Socket", "Dir"];

export function install(): void {
  installPoll();
  defineSubs("IO::Socket", {
    // Urgent data is never received, so a socket is never at its mark.
    sockatmark: { prototype: "$", body: () => "0 but true" },
  });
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
