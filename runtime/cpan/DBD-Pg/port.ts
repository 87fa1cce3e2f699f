import type { Library } from "../../host/types.ts";
import type { Port } from "../../program/ports.ts";

export const PG: Library = { name: "pg", range: "8", module: "pg" };

export const port: Port = {
  distribution: "DBD-Pg",
  module: "DBD::Pg",
  versions: ["3.14.0", "3.18.0"],
  libraries: [PG],
};
