import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Text-CSV_XS",
  module: "Text::CSV_XS",
  versions: ["1.46", "1.63"],
};
