import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Compress-Raw-Zlib",
  module: "Compress::Raw::Zlib",
  versions: ["2.101", "2.105"],
  isInCore: true,
};
