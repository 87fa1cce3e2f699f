import { KOFFI } from "../../host/koffi.ts";
import type { Library } from "../../host/types.ts";
import type { Port } from "../../program/ports.ts";

export const WASM_FILE = "sqlite-wasm/jswasm/sqlite3.wasm";

/** SQLite's own WebAssembly build. Later packages ask for Node 22, so npm would skip them on Node 20. */
export const SQLITE: Library = {
  name: "@sqlite.org/sqlite-wasm",
  range: "3.51.1-build2",
  files: [WASM_FILE],
};

export const port: Port = {
  distribution: "DBD-SQLite",
  module: "DBD::SQLite",
  versions: ["1.70", "1.76"],
  libraries: [SQLITE, KOFFI],
};
