import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Math-BigInt-FastCalc",
  module: "Math::BigInt::FastCalc",
  versions: ["0.5012", "0.5012"],
  isInCore: true,
};
