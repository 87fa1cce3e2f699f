// Data::Dumper. An object is a hash with the keys that perl's has, since programs set them directly.
import {
  bless,
  callMethodNamed,
  Code,
  fail,
  type Frame,
  fromChars,
  globNamed,
  hashOf,
  integer,
  LIST,
  newArray,
  newHash,
  PerlArray,
  PerlHash,
  Referent,
  type Returned,
  SCALAR,
  Scalar,
  str,
  stringify,
  type SubBody,
  truthy,
  type Value,
  type Want,
  warnText,
} from "../../core/index.ts";
import { install as installBytes } from "../bytes.ts";
import { defineModule } from "../define.ts";
import { identityOf, slotAt } from "../../native/containers.ts";
import { doubleQuoted } from "./Dumper/quoting.ts";
import { type Sightings, type Style, Writer } from "./Dumper/writer.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installCarp } from "../Carp.ts";

/** Each is a package variable, a method and, in lower case, a key of the object. */
const SETTINGS: Readonly<Record<string, Value>> = {
  Indent: 2,
  Trailingcomma: 0,
  Purity: 0,
  Pad: "",
  Varname: "VAR",
  Useqq: 0,
  Terse: 0,
  Freezer: "",
  Toaster: "",
  Deepcopy: 0,
  Quotekeys: 1,
  Bless: "bless",
  Maxdepth: 0,
  Pair: " => ",
  Useperl: 0,
  Sortkeys: 0,
  Deparse: 0,
  Sparseseen: 0,
  Maxrecurse: 1000,
};

const sightings = /* @__PURE__ */ new WeakMap<PerlHash, Sightings>();

function seenBy(dumper: PerlHash): Sightings {
  if (!sightings.has(dumper)) sightings.set(dumper, new Map());
  return sightings.get(dumper)!;
}

function keyFor(setting: string): string {
  return setting === "Sparseseen" ? "noseen" : setting.toLowerCase();
}

function setOption(dumper: PerlHash, setting: string, value: Value): void {
  dumper.set(keyFor(setting), value);
  if (setting === "Indent")
    dumper.addPairs(integer(value) > 0 ? ["xpad", "  ", "sep", "\n"] : ["xpad", "", "sep", ""]);
}

function create(className: Value, values: Value, names: Value): PerlHash {
  if (!(values instanceof PerlArray)) fail("Usage:  PACKAGE->new(ARRAYREF, [ARRAYREF])");
  const dumper = newHash([
    "level",
    0,
    "apad",
    "",
    "todump",
    values,
    "names",
    names instanceof PerlArray ? names : newArray(),
  ]);
  for (const setting of Object.keys(SETTINGS))
    setOption(dumper, setting, globNamed(`Data::Dumper::${setting}`).scalar.get());
  bless(dumper, className);
  return dumper;
}

function styleOf(dumper: PerlHash, useperl: boolean): Style {
  const text = (key: string): string => str(dumper.get(key));
  const flag = (key: string): boolean => truthy(dumper.get(key));
  const sortkeys = dumper.get("sortkeys");
  return {
    indent: integer(dumper.get("indent")),
    pad: text("pad"),
    step: text("xpad"),
    newline: text("sep"),
    pair: text("pair"),
    bless: text("bless"),
    freezer: text("freezer"),
    toaster: text("toaster"),
    purity: flag("purity"),
    deepcopy: flag("deepcopy"),
    useqq: flag("useqq"),
    quotekeys: flag("quotekeys"),
    trailingcomma: flag("trailingcomma"),
    deparse: flag("deparse"),
    useperl: useperl || flag("useperl") || truthy(globNamed("Data::Dumper::Useperl").scalar.get()),
    maxdepth: integer(dumper.get("maxdepth")),
    maxrecurse: integer(dumper.get("maxrecurse")),
    sortkeys: sortkeys instanceof Code ? sortkeys : truthy(sortkeys),
  };
}

/** A name with a star stands for the variable that the value refers to. */
function variableName(name: string, value: Value): string {
  if (name[0] !== "*") return name[0] === "$" ? name : `$${name}`;
  if (value instanceof Code) return name;
  if (value instanceof PerlArray) return `@${name.slice(1)}`;
  return (value instanceof PerlHash ? "%" : "$") + name.slice(1);
}

function dump(dumper: PerlHash, want: Want, useperl: boolean): Returned {
  const style = styleOf(dumper, useperl);
  const isTerse = truthy(dumper.get("terse"));
  const values = dumper.arrayAt("todump");
  const pieces = values.values().map((value, index) => {
    const given = str(dumper.arrayAt("names").get(index));
    const name =
      given === "" ? `$${str(dumper.get("varname"))}${index + 1}` : variableName(given, value);
    const writer = new Writer(style, seenBy(dumper));
    const margin =
      str(dumper.get("apad")) + (style.indent >= 2 && !isTerse ? " ".repeat(name.length + 3) : "");
    const source = writer.write(slotAt(values, index), name, 0, margin);
    const statement = isTerse && writer.fixes.length === 0 ? source : `${name} = ${source};`;
    const fixes = writer.fixes.map((fix) => `${style.pad}${fix};${style.newline}`).join("");
    return style.pad + statement + style.newline + fixes;
  });
  return want === LIST ? pieces.map(fromChars) : fromChars(pieces.join(""));
}

function dumpMethod(useperl: boolean): SubBody {
  return (args, want) => {
    const [invocant, values, names] = args.values();
    const dumper =
      invocant instanceof Referent
        ? invocant
        : callMethodNamed("new", [invocant, values, names], SCALAR);
    return dump(hashOf(dumper), want, useperl);
  };
}

function dumpFunction(args: Frame, want: Want): Returned {
  return dump(create("Data::Dumper", newArray(args.values()), undefined), want, false);
}

function accessor(setting: string): SubBody {
  return (args) => {
    const dumper = hashOf(args.get(0));
    if (args.length < 2) return dumper.get(keyFor(setting));
    setOption(dumper, setting, args.get(1));
    return dumper;
  };
}

function listAccessor(method: string, key: string): SubBody {
  return (args, want) => {
    const [object, list] = args.values();
    const dumper = hashOf(object);
    if (list === undefined)
      return want === LIST ? dumper.arrayAt(key).values() : dumper.arrayAt(key).length;
    if (!(list instanceof PerlArray)) fail(`Argument to ${method}, if provided, must be array ref`);
    dumper.set(key, newArray(list.values()));
    return dumper;
  };
}

function seen(args: Frame): Returned {
  const dumper = hashOf(args.get(0));
  const given = args.get(1);
  if (!(given instanceof PerlHash)) {
    return [...seenBy(dumper)].flatMap(([thing, { name }]) => [
      fromChars(name),
      thing instanceof Scalar ? thing.reference() : (thing as Referent),
    ]);
  }
  for (const key of given.keys()) {
    const value = given.get(key);
    if (value instanceof Referent) {
      const name = variableName(str(key), value)
        .replace(/^\*/, "&")
        .replace(/^[@%&]/, "\\$&");
      seenBy(dumper).set(identityOf(value), { name, isWritten: false });
    } else {
      const reason =
        value === undefined
          ? "Value of ref must be defined; ignoring undefined"
          : "Only refs supported, ignoring non-ref";
      warnText(`${reason} item $${str(key)}`);
    }
  }
  return dumper;
}

export function install(): void {
  // Programs call `bytes::length` with no `use`, since perl's version of this module loads it.
  loadNative("bytes.pm", installBytes);
  loadNative("Carp.pm", installCarp);
  const stash = defineModule("Data::Dumper", {
    version: "2.184",
    export: ["Dumper"],
    exportOk: ["DumperX"],
    subs: {
      ...Object.fromEntries(Object.keys(SETTINGS).map((setting) => [setting, accessor(setting)])),
      new: (args) => create(args.get(0), args.get(1), args.get(2)),
      Dump: dumpMethod(false),
      Dumpxs: dumpMethod(false),
      Dumpperl: dumpMethod(true),
      Dumper: dumpFunction,
      DumperX: dumpFunction,
      Values: listAccessor("Values", "todump"),
      Names: listAccessor("Names", "names"),
      Seen: seen,
      Reset(args) {
        sightings.delete(hashOf(args.get(0)));
        return args.get(0);
      },
      qquote: (args) => doubleQuoted(stringify(args.get(0)), true),
    },
  });
  for (const [setting, value] of Object.entries(SETTINGS)) {
    const variable = stash.glob(setting).scalar;
    if (variable.get() === undefined) variable.set(value);
  }
}
