import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "JSON-XS",
  module: "JSON::XS",
  versions: ["4.0", "4.04"],
};
