// `use JS`: JavaScript's modules and globals, from Perl.
import { fail, type Frame, placeAt, str, type Value } from "../core/index.ts";
import * as host from "../host/index.ts";
import { enterJs } from "../interop/boundary.ts";
import { bundledImports } from "../interop/imports.ts";
import { wrapObject } from "../interop/js-objects.ts";
import { stringToJs, toPerl } from "../interop/values.ts";
import { programLocation } from "../program/registry.ts";
import { defineSubs } from "./define.ts";
import { octetsOf, toByteArray } from "../native/octets.ts";

/** A module or a global is used through its methods, so it is never copied. */
function asHandle(value: unknown): Value {
  return Object(value) === value ? wrapObject(value as object) : toPerl(value);
}

function importModule(args: Frame): Value | Value[] {
  // `use JS` calls this too, as a class method.
  if (args.get(0) === "JS") return [];
  if (args.length !== 1) fail("Usage: JS::import(specifier)");
  const specifier = stringToJs(args.get(0));
  const { directory } = programLocation;
  const nearFiles = [
    placeAt().pragmas.file,
    ...(directory === undefined ? [] : [`${directory}/-`]),
  ];
  const load = bundledImports.get(specifier) ?? (() => host.importJavaScript(specifier, nearFiles));
  return asHandle(enterJs(load));
}

function bytes(args: Frame): Value {
  return wrapObject(toByteArray(octetsOf(args.get(0), "Wide character in JS::bytes")));
}

export function install(): void {
  defineSubs("JS", {
    import: importModule,
    global: (args) =>
      asHandle(args.length === 0 ? globalThis : Reflect.get(globalThis, str(args.get(0)))),
    bytes,
  });
}
