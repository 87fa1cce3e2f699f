import type { Library } from "../../host/types.ts";
import type { Port } from "../../program/ports.ts";

/** One version exactly, since library.ts knows the layout of its structs. */
export const LIBXML2: Library = {
  name: "libxml2-wasm",
  range: "0.7.2",
  files: ["lib/libxml2raw.mjs"],
};

export const port: Port = {
  distribution: "XML-LibXML",
  module: "XML::LibXML",
  versions: ["2.0134", "2.0210"],
  libraries: [LIBXML2],
};
