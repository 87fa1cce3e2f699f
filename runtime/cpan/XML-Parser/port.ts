import type { Library } from "../../host/types.ts";
import type { Port } from "../../program/ports.ts";

/** One version exactly, since expat.ts knows the layout of its parser. */
export const EXPAT: Library = { name: "expat-wasm", range: "3.1.2", files: ["lib/expat.js"] };

export const port: Port = {
  distribution: "XML-Parser",
  module: "XML::Parser::Expat",
  versions: ["2.44", "2.47"],
  libraries: [EXPAT],
};
