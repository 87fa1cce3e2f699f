import type { Library } from "../../host/types.ts";
import type { Port } from "../../program/ports.ts";

export const MYSQL: Library = { name: "mysql2", range: "3", module: "mysql2" };

export const port: Port = {
  distribution: "DBD-mysql",
  module: "DBD::mysql",
  versions: ["4.046", "4.055"],
  libraries: [MYSQL],
};
