// The parts of B that libraries use: quoting, and the names and flags of subs and variables.
import { fail, heldGlob, ref, Referent, state, str, type Value } from "../core/index.ts";
import { stopAfterChecks } from "../program/main.ts";
import { defineModule, type NativeSub } from "./define.ts";
import { FLAGS } from "./B/flags.ts";
import { defineObjectClasses, objectFor, specialObject } from "./B/objects.ts";
import { cCharacter, cString, perlString } from "./B/quoting.ts";

function describe(reference: Value): Value {
  if (!(reference instanceof Referent)) fail("argument is not a reference");
  return objectFor(heldGlob(reference) ?? reference);
}

export function install(): void {
  defineObjectClasses();
  const subs: Record<string, NativeSub> = {
    svref_2object: (args) => describe(args.get(0)),
    perlstring: (args) => perlString(args.get(0)),
    cstring: (args) => cString(args.get(0)),
    cchar: (args) => cCharacter(args.get(0)),
    class: (args) => str(ref(args.get(0))).replace(/^.*::/, ""),
    sv_undef: () => specialObject(1),
    sv_yes: () => specialObject(2),
    sv_no: () => specialObject(3),
    minus_c: () => stopAfterChecks(),
    // A unit can always be parsed again, BEGIN blocks and all.
    save_BEGINs: () => [],
    sub_generation: () => state.methodGeneration,
  };
  const stash = defineModule("B", {
    version: "1.83",
    exportOk: [...Object.keys(subs), ...Object.keys(FLAGS), "@specialsv_name"],
    subs,
    constants: FLAGS,
  });
  stash.glob("specialsv_name").array.assign(["Nullsv", "&PL_sv_undef", "&PL_sv_yes", "&PL_sv_no"]);
}
