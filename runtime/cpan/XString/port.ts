import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "XString",
  module: "XString",
  versions: ["0.002", "0.005"],
};
