import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "YAML-LibYAML",
  module: "YAML::XS::LibYAML",
  versions: ["0.81", "0.908"],
  loadsFor: { "JSON::PP": ["JSON/PP.pm"], boolean: ["boolean.pm"] },
};
