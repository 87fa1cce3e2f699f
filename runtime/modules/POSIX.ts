// POSIX. Its parts are in POSIX/.
import { currentPackage, fail, str, type SubBody, type Value } from "../core/index.ts";
import { unsupported } from "../os/unsupported.ts";
import { defineModule, defineSubs, type NativeSub } from "./define.ts";
import { exportSymbols } from "./Exporter/exporting.ts";
import { builtinFunctions, MULTIBYTE_FUNCTIONS } from "./POSIX/builtins.ts";
import { words } from "../native/constant-lists.ts";
import { constantsByHeader } from "./POSIX/constants.ts";
import {
  FUNCTIONS_BY_HEADER,
  ONLY_IN_C,
  OPTIONAL_HEADERS,
  REPLACED_BY_METHODS,
  UNSUPPORTED,
} from "./POSIX/exports.ts";
import { setlocale } from "../ops/locale.ts";
import { mathFunctions } from "./POSIX/math.ts";
import { defineSignalClasses, signalFunctions } from "./POSIX/signals.ts";
import { bySignature } from "./POSIX/signature.ts";
import { readDescriptor, systemFunctions } from "./POSIX/system.ts";
import { defineTermios } from "./POSIX/termios.ts";
import { timeFunctions } from "./POSIX/time.ts";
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
  const usual = new Set(
    Object.keys(tags).flatMap((header) => (optional.includes(header) ? [] : tags[header])),
  );
  const all = new Set([...Object.values(tags).flat(), ...Object.keys(subs)]);
  defineModule("POSIX", {
    version: "2.03",
    export: [...usual],
    exportOk: [...all].filter((name) => !usual.has(name)),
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
