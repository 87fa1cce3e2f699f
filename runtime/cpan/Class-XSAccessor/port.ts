import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Class-XSAccessor",
  module: "Class::XSAccessor",
  versions: ["1.17", "1.19"],
};
