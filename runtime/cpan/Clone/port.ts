import type { Port } from "../../program/ports.ts";

export const port: Port = { distribution: "Clone", module: "Clone", versions: ["0.40", "0.47"] };
