import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Compress-Raw-Bzip2",
  module: "Compress::Raw::Bzip2",
  versions: ["2.101", "2.103"],
  isInCore: true,
};
