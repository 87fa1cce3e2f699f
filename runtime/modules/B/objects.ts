// The objects of `svref_2object`. There is no op tree: a sub's only op is its first statement.
import {
  blessInto,
  Code,
  findStash,
  fromChars,
  Glob,
  keep,
  newScalarRef,
  numeric,
  type PerlArray,
  type PerlHash,
  placeAt,
  Referent,
  SCALAR,
  Scalar,
  ScalarRef,
  Stash,
  stashNamed,
  stringify,
  type Value,
  VString,
  fail,
} from "../../core/index.ts";
import { referenceCount } from "../../builtins/internals.ts";
import type { Io } from "../../io/handle.ts";
import { defineModule, type NativeSub } from "../define.ts";
import { cellFlags, FLAGS, isOrphan, subFlags, valueFlags } from "./flags.ts";

/** What each object describes. As in perl, it does not keep that alive. */
const subjects = /* @__PURE__ */ new WeakMap<Referent, Referent>();

const CLASSES: Readonly<Record<string, string>> = {
  ARRAY: "AV",
  HASH: "HV",
  CODE: "CV",
  GLOB: "GV",
  IO: "IO",
  FORMAT: "FM",
  REGEXP: "REGEXP",
  LVALUE: "PVLV",
  VSTRING: "PVMG",
};

function scalarClass(reference: ScalarRef): string {
  const flags = valueFlags(reference.cell.get());
  if (reference.stash !== undefined || reference.cell.extras?.magic !== undefined) return "PVMG";
  const isString = (flags & FLAGS.SVf_POK) !== 0;
  if (flags & FLAGS.SVf_NOK) return isString ? "PVNV" : "NV";
  if (isString) return flags & FLAGS.SVf_IOK ? "PVIV" : "PV";
  return flags === 0 ? "NULL" : "IV";
}

function makeObject(className: string, address: number, subject?: Referent): Referent {
  const object = blessInto(newScalarRef(address), stashNamed(`B::${className}`));
  if (subject !== undefined) subjects.set(object, subject);
  return object;
}

/** `index` is its place in `@B::specialsv_name`. */
export function specialObject(index: number): Referent {
  return makeObject("SPECIAL", index);
}

export function objectFor(subject: Referent | undefined): Referent {
  if (subject === undefined) return specialObject(0);
  return makeObject(
    CLASSES[subject.kind()] ?? scalarClass(subject as ScalarRef),
    subject.address(),
    subject,
  );
}

function accessors<T extends Referent>(
  readers: Record<string, (subject: T) => Value | Value[]>,
): Record<string, NativeSub> {
  const subjectOf = (object: Value): T =>
    (subjects.get(object as Referent) as T | undefined) ?? fail("sv is not a reference");
  return Object.fromEntries(
    Object.entries(readers).map(([name, read]): [string, NativeSub] => [
      name,
      (args) => read(subjectOf(args.get(0))),
    ]),
  );
}

function flagsOf(subject: Referent): number {
  return (
    (subject instanceof ScalarRef ? cellFlags(subject.cell) : 0) +
    (subject.stash === undefined ? 0 : FLAGS.SVs_OBJECT)
  );
}

/** An anonymous or renamed sub is in no glob, so one is made to carry its name. */
function globOfSub(code: Code): Glob {
  if (code.glob !== undefined && !isOrphan(code)) return code.glob;
  const glob = new Glob(
    findStash(code.packageName) ?? new Stash("__ANON__"),
    isOrphan(code) ? "__ANON__" : code.name,
  );
  glob.slots.code = code;
  return glob;
}

/** Every glob here has a scalar. One that is undefined, beside some other slot, was likely never named. */
function seemsToHaveScalar({ slots }: Glob): boolean {
  const { scalar, array, hash, code, io } = slots;
  return scalar.raw !== undefined || (array ?? hash ?? code ?? io) === undefined;
}

function fileOf(code: Code | undefined): Value {
  return code?.traits.position === undefined
    ? undefined
    : fromChars(placeAt(code.traits.position).pragmas.file);
}

function lineOf(code: Code | undefined): number {
  return code?.traits.position === undefined ? 0 : placeAt(code.traits.position).line;
}

function definingPackage({ traits, packageName }: Code): string {
  return traits.position === undefined ? packageName : placeAt(traits.position).pragmas.package;
}

function firstOp(code: Code): Referent {
  return code.isDefined && !code.traits.native
    ? makeObject("COP", code.address() + 8, code)
    : makeObject("NULL", 0);
}

function defineClass(name: string, parents: string, subs: Record<string, NativeSub> = {}): void {
  defineModule(`B::${name}`, { isa: parents.split(" ").map((parent) => `B::${parent}`), subs });
}

/** The only magic that shows is a v-string's, which is how libraries find how it was written. */
function magicOf(subject: Referent): Value[] {
  return subject.kind() === "VSTRING" ? [makeObject("MAGIC", subject.address() + 8, subject)] : [];
}

const IO_FLUSHES = 4;
/** Perl sets this on DATA alone, which is how libraries know that handle. */
const IO_IS_UNTAINTED = 16;

function ioFlags(io: Io): number {
  return (io.autoflush ? IO_FLUSHES : 0) | (io.name === "DATA" ? IO_IS_UNTAINTED : 0);
}

function defineScalarClasses(): void {
  const asNumber = ({ cell }: ScalarRef): Value => numeric(cell.get());
  const asString = ({ cell }: ScalarRef): Value =>
    cell.get() === undefined ? undefined : stringify(cell.get());
  const target = ({ cell }: ScalarRef): Value =>
    objectFor(cell.raw instanceof Referent ? cell.raw : undefined);
  defineClass(
    "SV",
    "OBJECT",
    accessors({
      REFCNT: referenceCount,
      FLAGS: flagsOf,
      IOK: (subject) => flagsOf(subject) & FLAGS.SVf_IOK,
      NOK: (subject) => flagsOf(subject) & FLAGS.SVf_NOK,
      POK: (subject) => flagsOf(subject) & FLAGS.SVf_POK,
      ROK: (subject) => flagsOf(subject) & FLAGS.SVf_ROK,
      object_2svref: keep,
    }),
  );
  defineClass("NULL", "SV");
  defineClass(
    "IV",
    "SV",
    accessors({ IV: asNumber, IVX: asNumber, UVX: asNumber, int_value: asNumber, RV: target }),
  );
  defineClass("NV", "SV", accessors({ NV: asNumber, NVX: asNumber }));
  defineClass(
    "PV",
    "SV",
    accessors({ PV: asString, PVX: asString, as_string: asString, RV: target }),
  );
  defineClass("PVIV", "PV IV");
  defineClass("PVNV", "PVIV NV");
  defineClass(
    "PVMG",
    "PVNV",
    accessors({ SvSTASH: (subject) => objectFor(subject.stash), MAGIC: magicOf }),
  );
  defineModule("B::MAGIC", {
    subs: accessors<ScalarRef>({
      TYPE: () => "V",
      PTR: ({ cell }) => (cell.raw instanceof VString ? cell.raw.literal : undefined),
      MOREMAGIC: () => undefined,
    }),
  });
  for (const name of ["PVLV", "REGEXP"]) defineClass(name, "PVMG");
  defineClass("IO", "PVMG", accessors<Io>({ IoFLAGS: ioFlags, LINES: (io) => io.lines }));
}

function defineSubClasses(): void {
  defineClass(
    "CV",
    "PVMG",
    accessors<Code>({
      GV: (code) => objectFor(globOfSub(code)),
      STASH: (code) => objectFor(findStash(definingPackage(code))),
      FILE: fileOf,
      START: firstOp,
      ROOT: firstOp,
      CvFLAGS: subFlags,
      XSUB: (code) => (code.traits.native ? code.address() : 0),
      PV: (code) => code.prototype,
      const_sv: (code) =>
        objectFor(
          code.traits.constant
            ? new Scalar(code.body(undefined as never, SCALAR) as Value).reference()
            : undefined,
        ),
    }),
  );
  defineClass("FM", "CV");
  defineClass("OP", "OBJECT", { next: () => makeObject("NULL", 0), name: () => "nextstate" });
  defineClass(
    "COP",
    "OP",
    accessors<Code>({ file: fileOf, line: lineOf, stashpv: (code) => fromChars(code.packageName) }),
  );
}

export function defineObjectClasses(): void {
  defineScalarClasses();
  defineSubClasses();
  defineClass("SPECIAL", "OBJECT");
  defineClass(
    "AV",
    "PVMG",
    accessors<PerlArray>({
      FILL: (array) => array.lastIndex,
      ARRAY: (array) => array.cells().map((cell) => objectFor(cell.reference())),
    }),
  );
  defineClass(
    "HV",
    "PVMG",
    accessors<PerlHash>({
      NAME: (hash) => (hash instanceof Stash ? hash.nameValue : undefined),
      KEYS: (hash) => hash.size,
    }),
  );
  defineClass(
    "GV",
    "PVMG",
    accessors<Glob>({
      NAME: (glob) => fromChars(glob.name),
      SAFENAME: (glob) =>
        fromChars(
          glob.name < " "
            ? `^${String.fromCharCode(glob.name.charCodeAt(0) ^ 64)}${glob.name.slice(1)}`
            : glob.name,
        ),
      STASH: (glob) => objectFor(glob.home),
      SV: (glob) => objectFor(seemsToHaveScalar(glob) ? glob.scalar.reference() : undefined),
      AV: (glob) => objectFor(glob.slots.array),
      HV: (glob) => objectFor(glob.slots.hash),
      CV: (glob) => objectFor(glob.code),
      IO: (glob) => objectFor(glob.io),
      EGV: objectFor,
      FILE: (glob) => fileOf(glob.code),
      LINE: (glob) => lineOf(glob.code),
      GvFLAGS: (glob) => glob.imported << 4,
      is_empty: () => false,
      isGV_with_GP: () => true,
    }),
  );
}
