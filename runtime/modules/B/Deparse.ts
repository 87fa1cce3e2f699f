// B::Deparse's interface. The text comes from src/deparse/, which only programs that use it load.
import { compilerHook, type DeparseOptions, type Deparser } from "../../core/compiler-hook.ts";
import {
  bless,
  callCode,
  closure,
  Code,
  fail,
  type Frame,
  fromChars,
  HINT_BYTES,
  HINT_INTEGER,
  HINT_UTF8,
  mainGlob,
  newArray,
  newHash,
  num,
  PerlArray,
  PerlHash,
  SCALAR,
  str,
  subIn,
  truthy,
  type Value,
  globNamed,
} from "../../core/index.ts";
import { print } from "../../io/print.ts";
import { requireModule } from "../../program/require.ts";
import { STRICTURES } from "../../program/use-version.ts";
import { defineModule } from "../define.ts";

const SWITCHED_HINTS: Record<string, number> = {
  integer: HINT_INTEGER,
  bytes: HINT_BYTES,
  utf8: HINT_UTF8,
};
const RE_HINTS: Record<string, number> = { taint: 0x100000, eval: 0x200000 };

function deparser(): Deparser {
  return (
    compilerHook.deparser?.() ?? fail("Can't deparse: this program was built without B::Deparse")
  );
}

function applyStyle(options: DeparseOptions, style: string): void {
  for (const [letter, width, constant] of style.matchAll(/[CT]|i(\d+)|v([^.]*)\.?/g)) {
    if (letter === "C") options.cuddles = true;
    else if (letter === "T") options.usesTabs = true;
    else if (width !== undefined) options.indent = Number(width);
    else options.uselessConstant = constant;
  }
}

function optionsFrom(switches: readonly Value[]): DeparseOptions {
  const options: DeparseOptions = {
    indent: 4,
    uselessConstant: "'???'",
    ambient: { hints: 0, hintHash: {}, warnings: undefined },
  };
  for (const text of switches.map((value) => str(value))) {
    if (text === "-p") options.parenthesizes = true;
    else if (text === "-P") options.ignoresPrototypes = true;
    else if (text === "-q") options.expandsQuotes = true;
    else if (text === "-l") options.marksLines = true;
    else if (text.startsWith("-s")) applyStyle(options, text.slice(2));
    else if (/^-[dfux]/.test(text)) fail(`B::Deparse's option ${text} is not supported by pl2js`);
  }
  return options;
}

function optionsOf(self: PerlHash): DeparseOptions {
  const switches = self.get("switches");
  const options = optionsFrom(switches instanceof PerlArray ? switches.values() : []);
  const [hash, warnings] = [self.get("ambient_hinthash"), self.get("ambient_warnings")];
  const keys = hash instanceof PerlHash ? hash.keys() : [];
  options.ambient = {
    hints: num(self.get("ambient_hints") ?? 0),
    hintHash: Object.fromEntries(keys.map((key) => [str(key), str((hash as PerlHash).get(key))])),
    warnings: warnings === undefined ? undefined : str(warnings),
  };
  return options;
}

function objectOf(args: Frame): PerlHash {
  const self = args.get(0);
  return self instanceof PerlHash ? self : fail("Not a B::Deparse object");
}

/** `none`, `all`, or some names, in a string or an array. */
function namesIn(value: Value, all: string[]): string[] {
  if (value instanceof PerlArray) return value.values().map((name) => str(name));
  if (str(value) === "none") return [];
  return str(value) === "all" ? all : (str(value).match(/\S+/g) ?? []);
}

function bitsOf(value: Value, table: Record<string, number>): number {
  return namesIn(value, Object.keys(table)).reduce((bits, name) => bits | table[name], 0);
}

function warningBits(value: Value): Value {
  requireModule("warnings.pm");
  const names = namesIn(value, ["all"]);
  if (names.length === 0) return globNamed("warnings::NONE").scalar.get();
  return callCode(subIn(globNamed("warnings::bits")), names, SCALAR);
}

function ambientPragmas(args: Frame): void {
  if (args.length % 2 === 0) fail("The ambient_pragmas method expects an even number of args");
  const { refs, subs, vars } = STRICTURES;
  let hints = 0;
  let warnings: Value;
  let hash: Value;
  for (let at = 1; at < args.length; at += 2) {
    const [name, value] = [str(args.get(at)), args.get(at + 1)];
    if (name === "strict") hints |= bitsOf(value, { refs: refs[0], subs: subs[0], vars: vars[0] });
    else if (name === "re") hints |= bitsOf(value, RE_HINTS);
    else if (Object.hasOwn(SWITCHED_HINTS, name)) hints |= truthy(value) ? SWITCHED_HINTS[name] : 0;
    else if (name === "warnings") warnings = warningBits(value);
    else if (name === "warning_bits") warnings = value;
    else if (name === "hint_bits") hints = num(value);
    else if (name === "%^H") hash = value;
    else fail(`Unknown pragma type: ${name}`);
  }
  const self = objectOf(args);
  self.set("ambient_hints", hints);
  self.set("ambient_warnings", warnings);
  self.set("ambient_hinthash", hash);
}

function codeToText(args: Frame): Value {
  const code = args.get(1);
  if (!(code instanceof Code)) fail("Usage: ->coderef2text(CODEREF)");
  return fromChars(deparser().sub(code, optionsOf(objectOf(args))));
}

/** What the module O calls for `-MO=Deparse`. */
function compile(args: Frame): Code {
  const options = optionsFrom(args.values());
  return closure(() => void print(mainGlob("STDOUT"), [deparser().program(options)]));
}

export function install(): void {
  defineModule("B::Deparse", {
    version: "1.64",
    subs: {
      new: (args) => bless(newHash(["switches", newArray(args.values(1))]), args.get(0)),
      ambient_pragmas: ambientPragmas,
      coderef2text: codeToText,
      compile,
    },
  });
}
