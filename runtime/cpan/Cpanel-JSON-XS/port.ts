import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Cpanel-JSON-XS",
  module: "Cpanel::JSON::XS",
  versions: ["4.25", "4.40"],
  loadsFor: { allow_bignum: ["Math/BigInt.pm", "Math/BigFloat.pm"] },
};
