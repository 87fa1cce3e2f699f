import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Sub-Name",
  module: "Sub::Name",
  versions: ["0.21", "0.28"],
};
