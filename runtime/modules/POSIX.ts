// POSIX. Its parts are in support/posix/.
import { currentPackage, fail, str, type SubBody, type Value } from "../core/index.ts";
import { unsupported } from "../os/unsupported.ts";
import { defineModule, defineSubs, type NativeSub } from "./define.ts";
import { exportSymbols } from "./support/exporting.ts";
import { builtinFunctions, MULTIBYTE_FUNCTIONS } from "./support/posix/builtins.ts";
import { words } from "./support/constant-lists.ts";
import { constantsByHeader } from "./support/posix/constants.ts";
import {
  FUNCTIONS_BY_HEADER,
  ONLY_IN_C,
  OPTIONAL_HEADERS,
  REPLACED_BY_METHODS,
  UNSUPPORTED,
} from "./support/posix/exports.ts";
import { setlocale } from "../os/locale.ts";
import { mathFunctions } from "./support/posix/math.ts";
import { defineSignalClasses, signalFunctions } from "./support/posix/signals.ts";
import { bySignature } from "./support/posix/signature.ts";
import { readDescriptor, systemFunctions } from "./support/posix/system.ts";
import { defineTermios } from "./support/posix/termios.ts";
import { timeFunctions } from "./support/posix/time.ts";
import { loadNative } from "../program/registry.ts";
import { install as installCarp } from "./Carp.ts";

function refusals(): Record<string, SubBody> {
  const subs: Record<string, SubBody> = {};
  const refuse = (name: string, advice: string): void => {
    subs[name] = (): never => fail(`Unimplemented: POSIX::${name}(): ${advice}`);
  };
  for (const [advice, names] of Object.entries(ONLY_IN_C))
    for (const name of words(names)) refuse(name, advice);
  for (const [name, method] of Object.entries(REPLACED_BY_METHODS))
    refuse(name, `Use method IO::${method}() instead`);
  for (const name of words(UNSUPPORTED)) subs[name] = (): never => unsupported(`POSIX::${name}`);
  return subs;
}

function exportTags(constants: Record<string, object>): Record<string, string[]> {
  const tags: Record<string, string[]> = {};
  for (const header of Object.keys({ ...constants, ...FUNCTIONS_BY_HEADER }))
    tags[header] = [
      ...Object.keys(constants[header] ?? {}),
      ...words(FUNCTIONS_BY_HEADER[header] ?? ""),
    ];
  tags.stdlib_h_c99 = [...tags.stdlib_h, "strtold"];
  return tags;
}

export function install(): void {
  loadNative("Carp.pm", installCarp);
  const byHeader = constantsByHeader();
  const tags = exportTags(byHeader);
  const subs: Record<string, NativeSub> = {
    ...refusals(),
    ...mathFunctions(),
    ...bySignature({
      ...builtinFunctions(),
      ...systemFunctions(),
      ...signalFunctions(),
      ...timeFunctions(),
    }),
    setlocale,
    read: { body: readDescriptor, copiesArguments: false },
    mbtowc: { body: MULTIBYTE_FUNCTIONS.mbtowc, copiesArguments: false },
    wctomb: { body: MULTIBYTE_FUNCTIONS.wctomb, copiesArguments: false },
  };
  const constants: Record<string, Value> = {};
  for (const [name, value] of Object.values(byHeader).flatMap(Object.entries)) {
    if (value !== undefined) constants[name] = value;
    else
      subs[name] = {
        prototype: "",
        body: (): never => fail(`Your vendor has not defined POSIX macro ${name}, used`),
      };
  }
  const optional = words(OPTIONAL_HEADERS);
  defineModule("POSIX", {
    version: "2.03",
    export: [
      ...new Set(
        Object.keys(tags).flatMap((header) => (optional.includes(header) ? [] : tags[header])),
      ),
    ],
    exportOk: [...optional.flatMap((header) => tags[header]), ...Object.keys(subs), "L_tmpnam"],
    exportTags: tags,
    constants,
    subs,
  });
  defineSubs("POSIX", {
    import(args) {
      // The name of a header needs no colon.
      const names = args.values(1).map((name) => str(name).replace(/^\w+_h$/, ":$&"));
      exportSymbols("POSIX", currentPackage(), names);
    },
  });
  defineSignalClasses();
  defineTermios();
}
