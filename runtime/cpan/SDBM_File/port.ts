import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "SDBM_File",
  module: "SDBM_File",
  versions: ["1.15", "1.15"],
  isInCore: true,
};
