import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "threads-shared",
  module: "threads::shared",
  versions: ["1.58", "1.70"],
  isInCore: true,
};
