import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Unicode-Collate",
  module: "Unicode::Collate",
  versions: ["1.31", "1.31"],
  isInCore: true,
};
