import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Moose",
  module: "Moose",
  versions: ["2.2011", "2.4000"],
  loadedBy: "Class::MOP",
};
