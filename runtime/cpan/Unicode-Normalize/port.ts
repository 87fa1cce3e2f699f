import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Unicode-Normalize",
  module: "Unicode::Normalize",
  versions: ["1.31", "1.31"],
  isInCore: true,
};
