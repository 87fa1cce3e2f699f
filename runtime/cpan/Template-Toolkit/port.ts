import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Template-Toolkit",
  module: "Template::Stash::XS",
  versions: ["2.27", "3.102"],
};
