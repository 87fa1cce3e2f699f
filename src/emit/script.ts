// A unit as the text of a function, for running at once.
import { generate } from "astring";
import type { Lowered } from "../lower/index.ts";
import { generator } from "./generator.ts";

/** The body of a function of `runtime`, which gives the unit's function. */
export function emitScript({ body, imports }: Lowered): string {
  const names = [...imports].map(([name, local]) =>
    name === local.name ? name : `${name}: ${local.name}`,
  );
  return `"use strict"; const { ${names.join(", ")} } = runtime;\nreturn (${generate(body, { generator, indent: "" })});`;
}
