import {
  emitWarning,
  fail,
  type Frame,
  fromChars,
  type Glob,
  integer,
  mainGlob,
  placeAt,
  pragmasAt,
  raise,
  Referent,
  str,
  type SubBody,
  truthy,
  type Value,
  valueOf,
  WARNING_CATEGORIES,
  warningSettings,
} from "../core/index.ts";
import { callingPackage, frameAbove, hasArguments, originalArguments } from "../builtins/caller.ts";
import { olderCategory } from "../builtins/newer-perl.ts";
import { compiling } from "../core/compiling.ts";
import { defineSubs } from "./define.ts";
import { blamedLevel, shortMessage } from "./Carp/blame.ts";
import { callsFrom } from "./Carp/calls.ts";
import { ComputedHash } from "../native/computed-hash.ts";
import {
  categoryNames,
  changeMask,
  DEFAULT_MASK,
  ENABLED,
  FATAL,
  flagsIn,
  registerCategory,
} from "./warnings/masks.ts";

/** The place of the mask among the values of `caller`. */
const WARNINGS_FIELD = 9;

function known(category: string): string {
  return categoryNames().includes(category)
    ? category
    : (olderCategory(category) ?? fail(`Unknown warnings category '${category}'`));
}

function maskOf(category: string, flag: number): string {
  return changeMask("", category, () => flag);
}

/** What applies where no pragma does. */
export function ambientMask(): string {
  return truthy(mainGlob("\x17").scalar.get()) ? maskOf("all", ENABLED) : DEFAULT_MASK;
}

function wordsOf(list: readonly Value[]): string[] {
  const words = list.map((word) => str(word));
  return words.length < 2 && words.every((word) => /^(NON)?FATAL$/.test(word))
    ? [...words, "all"]
    : words;
}

function enable(mask: string, words: readonly string[]): string {
  let change = (flags: number): number => flags | ENABLED;
  for (const word of words) {
    if (word === "FATAL") change = () => ENABLED | FATAL;
    else if (word === "NONFATAL") change = () => ENABLED;
    else if (word[0] === "-") mask = changeMask(mask, known(word.slice(1)), () => 0);
    else mask = changeMask(mask, known(word), change);
  }
  return mask;
}

function disable(mask: string, words: readonly string[]): string {
  return enable(
    mask,
    words.filter((word) => word !== "FATAL").map((word) => `-${word}`),
  );
}

function pragma(change: typeof enable): SubBody {
  return (args) =>
    void (compiling.warnings = change(
      compiling.warnings ?? ambientMask(),
      wordsOf(args.values(1)),
    ));
}

/** The outermost of the calls that have `object`'s class as their invocant. */
function frameCallingMethodOf(args: Frame, object: Referent): Frame {
  let frame = args;
  for (let above = frameAbove(frame, 1); above !== undefined; above = frameAbove(above, 1)) {
    const invocant = hasArguments(above) ? valueOf(originalArguments(above)[0]) : undefined;
    if (!(invocant instanceof Referent) || invocant.stash !== object.stash) break;
    frame = above;
  }
  return frame;
}

/** A category's bits at the call that `subject`, a category or an object, holds responsible. */
function flagsFor(
  args: Frame,
  subject: Value,
  mask: Value = responsibleMask(args, subject),
): number {
  if (subject instanceof Referent && subject.stash === undefined) fail("not an object");
  const category =
    subject instanceof Referent ? subject.stash!.name : str(subject ?? callingPackage(args));
  if (subject === undefined && !categoryNames().includes(category))
    fail(`package '${category}' not registered for warnings`);
  const index = categoryNames().indexOf(known(category));
  if (warningSettings.forced !== undefined) return warningSettings.forced ? ENABLED : 0;
  return flagsIn(str(mask), index);
}

function maskAt(frame: Frame | undefined): string {
  return (frame && pragmasAt(frame.position).warnings) ?? ambientMask();
}

function responsibleMask(args: Frame, subject: Value): Value {
  if (subject instanceof Referent) return maskAt(frameCallingMethodOf(args, subject));
  const calls = callsFrom(args);
  const level = blamedLevel(calls);
  return (
    (level === undefined ? undefined : calls(level)!.fields()[WARNINGS_FIELD]) ?? ambientMask()
  );
}

function checkCount(args: Frame, least: number, most: number, usage: string): void {
  if (args.length < least || args.length > most) fail(`Usage: ${args.code!.fullName}(${usage})`);
}

function tester(flag: number): SubBody {
  return (args) => {
    checkCount(args, 0, 1, "[category]");
    return Number((flagsFor(args, args.get(0)) & flag) !== 0);
  };
}

function levelTester(flag: number): SubBody {
  return (args) => {
    checkCount(args, 2, 2, "category, level");
    return Number(
      (flagsFor(args, args.get(0), maskAt(frameAbove(args, integer(args.get(1)) + 1))) & flag) !==
        0,
    );
  };
}

function report(flags: number, always: boolean, message: () => Value): void {
  if ((flags & FATAL) !== 0) raise(message());
  if (always || (flags & ENABLED) !== 0) emitWarning(message());
}

function warner(always: boolean): SubBody {
  return (args) => {
    checkCount(args, 1, 2, "[category,] 'message'");
    const flags = flagsFor(args, args.length === 2 ? args.get(0) : undefined);
    report(flags, always, () => shortMessage(callsFrom(args), [args.get(args.length - 1)]));
  };
}

function levelWarner(always: boolean): SubBody {
  return (args) => {
    checkCount(args, 3, 3, "category, level, 'message'");
    const frame = frameAbove(args, integer(args.get(1)) + 1) ?? args;
    const { pragmas, line } = placeAt(frame.position);
    report(flagsFor(args, args.get(0), maskAt(frame)), always, () =>
      fromChars(`${str(args.get(2))} at ${pragmas.file} line ${line}.\n`),
    );
  };
}

/** The tables that other pragmas read. */
function defineTable(glob: Glob): void {
  switch (glob.name) {
    case "Offsets":
      return glob.setHash(
        new ComputedHash(
          // The pragma `experimental` looks here.
          () => [...categoryNames(), "experimental::class"],
          (name) => categoryNames().indexOf(known(name)) * 2,
        ),
      );
    case "Bits":
      return glob.setHash(new ComputedHash(categoryNames, (name) => maskOf(name, ENABLED)));
    case "DeadBits":
      return glob.setHash(new ComputedHash(categoryNames, (name) => maskOf(name, FATAL)));
    case "NONE":
      return void glob.scalar.set(maskOf("all", 0));
    case "DEFAULT":
      return void glob.scalar.set(DEFAULT_MASK);
    case "LAST_BIT":
      return void glob.scalar.set(WARNING_CATEGORIES.length * 2);
    case "BYTES":
      return void glob.scalar.set(DEFAULT_MASK.length);
  }
}

export function install(): void {
  const stash = defineSubs("warnings", {
    import: pragma(enable),
    unimport: pragma(disable),
    bits: (args) => enable("", wordsOf(args.values())),
    register_categories: (args) => args.values().forEach((name) => registerCategory(str(name))),
    enabled: tester(ENABLED),
    fatal_enabled: tester(FATAL),
    enabled_at_level: levelTester(ENABLED),
    fatal_enabled_at_level: levelTester(FATAL),
    warn: warner(true),
    warnif: warner(false),
    warn_at_level: levelWarner(true),
    warnif_at_level: levelWarner(false),
  });
  stash.glob("VERSION").scalar.set("1.58");
  stash.populateWith(defineTable);
}
