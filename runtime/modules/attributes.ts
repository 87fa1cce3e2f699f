import {
  callCode,
  Code,
  currentPackage,
  fail,
  type Frame,
  fromChars,
  LIST,
  Referent,
  type Value,
} from "../core/index.ts";
import { applyAttributes, findAttributeHandler } from "../builtins/attributes.ts";
import { reftype } from "../builtins/references.ts";
import { defineModule } from "./define.ts";
import { exportSymbols } from "./Exporter/exporting.ts";

function importAttributes(args: Frame): void {
  const referent = args.get(2);
  if (referent instanceof Referent) applyAttributes(args.get(1), referent, args.values(3));
  else exportSymbols("attributes", currentPackage(), args.values(1));
}

function get(args: Frame): Value[] {
  const referent = args.get(0);
  if (args.length !== 1 || !(referent instanceof Referent)) fail("Usage: attributes::get $ref");
  const isSub = referent instanceof Code;
  const builtIn = isSub
    ? (["lvalue", "method"] as const).filter((name) => referent.traits[name])
    : [];
  const home = referent.stash?.name || (isSub && referent.packageName) || currentPackage();
  const handler = findAttributeHandler(home, "FETCH", referent);
  return [...builtIn, ...(handler ? callCode(handler, [fromChars(home), referent], LIST) : [])];
}

export function install(): void {
  defineModule("attributes", {
    version: "0.34",
    exportOk: ["get", "reftype"],
    exportTags: { ALL: ["get", "reftype"] },
    subs: {
      import: importAttributes,
      get: { prototype: "$", body: get },
      reftype: { prototype: "$", body: (args) => reftype(args.get(0)) },
    },
  });
}
