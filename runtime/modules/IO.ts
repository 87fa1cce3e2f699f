import { str } from "../core/index.ts";
import { requireModule } from "../program/require.ts";
import { defineModule } from "./define.ts";

export function install(): void {
  defineModule("IO", {
    version: "1.50",
    subs: {
      import(args): void {
        const names = args.length > 1 ? args.values(1) : ["Handle", "Seekable", "File", "Dir"];
        for (const name of names) requireModule(`IO/${str(name).replaceAll("::", "/")}.pm`);
      },
    },
  });
}
