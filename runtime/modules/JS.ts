// `use JS`: JavaScript's modules and globals, from Perl.
import {
  fail,
  type Frame,
  placeAt,
  Referent,
  stashNamed,
  str,
  type Value,
  type Want,
} from "../core/index.ts";
import { enterJs } from "../interop/boundary.ts";
import { javaScript } from "../interop/imports.ts";
import { foreignValues, resultToPerl, wrapObject } from "../interop/js-objects.ts";
import { waitFor } from "../interop/promises.ts";
import { booleanValues, stringToJs, toPerl } from "../interop/values.ts";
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
  return asHandle(enterJs(() => javaScript.source.import(specifier, nearFiles)));
}

function bytes(args: Frame): Value {
  const array = toByteArray(octetsOf(args.get(0), "Wide character in JS::bytes"));
  return wrapObject(javaScript.source.bytes(array));
}

function awaitValue(args: Frame, want: Want): Value | Value[] {
  if (args.length > 1) fail("Usage: JS::await(promise)");
  const value = args.get(0);
  const object = value instanceof Referent ? foreignValues.get(value) : undefined;
  return object === undefined ? value : resultToPerl(waitFor(object), want);
}

function chooseBooleans(args: Frame): void {
  if (args.length !== 0 && args.length !== 2) fail("Usage: JS::boolean_values(false, true)");
  // The array keeps them alive.
  const chosen = stashNamed("JS").glob("BOOLEAN_VALUES").array;
  chosen.assign(args.values());
  booleanValues.splice(0, 2, ...chosen.values());
}

export function install(): void {
  defineSubs("JS", {
    import: importModule,
    global: (args) =>
      asHandle(javaScript.source.global(args.length === 0 ? undefined : str(args.get(0)))),
    await: awaitValue,
    bytes,
    boolean_values: chooseBooleans,
  });
}
