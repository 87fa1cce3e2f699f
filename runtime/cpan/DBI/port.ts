import type { Port } from "../../program/ports.ts";

export const port: Port = { distribution: "DBI", module: "DBI", versions: ["1.643", "1.652"] };
