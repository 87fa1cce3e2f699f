import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "HTML-Parser",
  module: "HTML::Parser",
  versions: ["3.69", "3.83"],
};
