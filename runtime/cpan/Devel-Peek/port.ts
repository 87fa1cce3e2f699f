import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Devel-Peek",
  module: "Devel::Peek",
  versions: ["1.32", "1.32"],
  isInCore: true,
};
