import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "threads",
  module: "threads",
  versions: ["2.21", "2.43"],
  isInCore: true,
};
