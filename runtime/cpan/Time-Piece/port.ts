import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Time-Piece",
  module: "Time::Piece",
  versions: ["1.3401", "1.3401"],
  isInCore: true,
};
