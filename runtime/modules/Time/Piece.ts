// Time::Piece. An object is an array: the nine values of `localtime`, the epoch, and whether it is local.
import {
  arrayOf,
  bless,
  callMethodNamed,
  currentPackage,
  fail,
  findStash,
  type Frame,
  fromChars,
  integer,
  isa,
  LIST,
  newArray,
  num,
  PerlArray,
  ref,
  Referent,
  type Returned,
  SCALAR,
  stashNamed,
  str,
  type SubBody,
  truthy,
  type Value,
  type Want,
  warnText,
  closure,
  inheritsFrom,
  IMPORTED,
  newHash,
  stringify,
} from "../../core/index.ts";
import { subtract as difference } from "../../ops/arithmetic.ts";
import { strCmp } from "../../ops/compare.ts";
import { calendarFields, gmtime, time } from "../../os/time.ts";
import { DAY, zoneOffsetAt } from "../../os/time-zone.ts";
import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { defineOperators } from "../../native/overloads.ts";
import {
  type Fields,
  isLeapYear,
  isoWeek,
  normalized,
  secondsAtGreenwich,
  secondsAtLocal,
  UTC,
} from "./calendar.ts";
import { DAY_NAMES, MONTH_NAMES } from "./names.ts";
import { strftime } from "./strftime.ts";
import { strptime } from "./Piece/strptime.ts";
import { install as installSeconds, newSeconds } from "./Seconds.ts";
import { install as installCarp } from "../Carp.ts";
import { install as installScalarUtil } from "../Scalar/Util.ts";

const SLOTS = [
  "sec",
  "min",
  "hour",
  "mday",
  "mon",
  "year",
  "wday",
  "yday",
  "isdst",
  "epoch",
  "islocal",
];
const [HOUR, MDAY, MONTH, YEAR, WEEKDAY, EPOCH, IS_LOCAL] = [2, 3, 4, 5, 6, 9, 10];
/** Time::Piece does not leave these three to the C library. */
const OWN_FORMATS: Readonly<Record<string, string>> = {
  "%c": "%a %d %b %Y %I:%M:%S %p %Z",
  "%x": "%a %d %b %Y",
  "%X": "%I:%M:%S %p",
};
const JULIAN_DAY_OF_EPOCH = 2440587.5;

const settings: Record<"date_separator" | "time_separator" | "day_list" | "mon_list", Value[]> = {
  date_separator: ["-"],
  time_separator: [":"],
  day_list: [],
  mon_list: [],
};

function fieldsOf(object: Value): number[] {
  return arrayOf(object)
    .values()
    .slice(0, 8)
    .map((field) => num(field));
}

function isLocal(object: Value): boolean {
  return object instanceof Referent && truthy(arrayOf(object).get(IS_LOCAL));
}

function epochOf(object: Value): number {
  const known = arrayOf(object).get(EPOCH);
  return known === undefined ? epochFor(fieldsOf(object), isLocal(object)) : num(known);
}

function epochFor(fields: Fields, local: boolean): number {
  return local ? secondsAtLocal(fields, -1) : secondsAtGreenwich(fields);
}

function offsetOf(object: Value): number {
  return isLocal(object) ? zoneOffsetAt(epochOf(object)).offset : 0;
}

function create(invocant: Value, epoch: Value, local: boolean, want: Want = SCALAR): Returned {
  const seconds = epoch instanceof PerlArray ? epochOf(epoch) : num(epoch);
  const zone = local ? zoneOffsetAt(Math.floor(seconds)) : UTC;
  const parts = [...calendarFields(Math.floor(seconds) + zone.offset), Number(zone.isDst)];
  return want === LIST
    ? parts
    : bless(newArray([...parts, seconds, Number(local)]), ref(invocant) || invocant);
}

function isPiece(value: Value): boolean {
  const stash = value instanceof Referent ? value.stash : findStash(str(value));
  return stash !== undefined && inheritsFrom(stash, "Time::Piece");
}

/** `localtime` and `gmtime` are both functions and methods. */
function constructor(local: boolean): SubBody {
  return (args, want) => {
    const invocant = isPiece(args.get(0)) ? args.shift() : "Time::Piece";
    return create(invocant, args.get(0) ?? time(), local, want);
  };
}

function construct(args: Frame): Returned {
  const [invocant, given] = args.values();
  const model = given ?? (invocant instanceof Referent ? invocant : time());
  return create(invocant, model, model instanceof PerlArray ? isLocal(model) : true);
}

function withFields(object: Value, fields: Fields): Returned {
  return create(object, epochFor(fields, isLocal(object)), isLocal(object));
}

function parse(args: Frame): Returned {
  const [invocant, text, format] = args.values();
  const parsed =
    strptime(str(text), truthy(format) ? str(format) : "%a, %d %b %Y %H:%M:%S %Z") ??
    fail("Error parsing time");
  if (parsed.rest !== "") {
    warnText(`Garbage at end of string in strptime: ${parsed.rest}`);
    warnText("Perhaps a format flag did not match the actual input?");
  }
  return withFields(invocant, calendarFields(parsed.seconds));
}

function format(args: Frame): Value {
  const [object, given] = args.values();
  const pattern = stringify(given ?? "%a, %d %b %Y %H:%M:%S %Z");
  const own = str(pattern).replace(/%[^]/g, (conversion) => OWN_FORMATS[conversion] ?? conversion);
  return fromChars(
    strftime(own, fieldsOf(object), isLocal(object) ? zoneOffsetAt(epochOf(object)) : UTC),
  );
}

function cdate(object: Value): Value {
  return gmtime(SCALAR, epochOf(object) + offsetOf(object)) as Value;
}

function add(args: Frame): Returned {
  const [object, amount] = args.values();
  return create(object, epochOf(object) + num(amount), isLocal(object));
}

function subtract(args: Frame): Returned {
  const [object, other, swapped] = args.values();
  if (truthy(swapped)) return difference(other, stringify(object));
  if (isa(other, "Time::Piece")) return newSeconds(epochOf(object) - epochOf(other));
  return create(object, epochOf(object) - num(other), isLocal(object));
}

function compare(args: Frame): number {
  const [object, other, swapped] = args.values();
  const gap =
    epochOf(object) -
    (isa(other, "Time::Piece") ? epochOf(other) : num(other, "numeric comparison (<=>)"));
  return Math.sign(truthy(swapped) ? 0 - gap : gap);
}

function compareAsStrings(args: Frame): Value {
  const [object, other, swapped] = args.values();
  const [left, right] = [cdate(object), stringify(other)];
  return truthy(swapped) ? strCmp(right, left) : strCmp(left, right);
}

function addMonths(object: Value, months: number): Returned {
  return withFields(object, fieldsOf(object).with(MONTH, fieldsOf(object)[MONTH] + months));
}

function truncate(args: Frame): Returned {
  const object = args.get(0);
  const unit = args.get(1) === "to" ? args.get(2) : undefined;
  if (!args.values(1).includes("to")) return object;
  const cleared = ["second", "minute", "hour", "day", "month", "year"].indexOf(
    unit === "quarter" ? "month" : str(unit),
  );
  if (cleared < 0) fail(`Invalid value of 'to' parameter: ${str(unit)}`);
  const fields = fieldsOf(object).map((field, at) => (at >= cleared ? field : Number(at === MDAY)));
  if (unit === "quarter") fields[MONTH] -= fields[MONTH] % 3;
  return withFields(object, fields);
}

function reading(read: (fields: number[], object: Value) => Value): SubBody {
  return (args) => read(fieldsOf(args.get(0)), args.get(0));
}

function slot(index: number, plus: number = 0): SubBody {
  return (args) => num(arrayOf(args.get(0)).get(index)) + plus;
}

function naming(index: number, usual: () => readonly Value[]): SubBody {
  return (args) => (args.length > 1 ? args.values(1) : usual())[fieldsOf(args.get(0))[index]];
}

/** Numbers joined by the given or the usual separator. Each conversion is a letter of `strftime`. */
function joining(letters: string, separator: "date_separator" | "time_separator"): SubBody {
  return (args) =>
    fromChars(
      [...letters]
        .map((letter) => strftime(`%${letter}`, fieldsOf(args.get(0)), UTC).padStart(2, "0"))
        .join(str(args.get(1) ?? settings[separator][0])),
    );
}

function datetime(args: Frame): Value {
  const [object, ...pairs] = args.values();
  const given = newHash(pairs);
  const part = (method: string): string =>
    str(callMethodNamed(method, [object, given.get(method)], SCALAR));
  return fromChars(part("date") + str(given.get("T") ?? "T") + part("time"));
}

/** Gives the old setting. It may be called as a function, too. */
function setting(name: keyof typeof settings): SubBody {
  return (args) => {
    const old = settings[name];
    const given = args.values(isPiece(args.get(0)) ? 1 : 0);
    if (given.length > 0) settings[name] = given.map((value) => stringify(value));
    return [...old];
  };
}

function useUsualNames(): void {
  settings.day_list = DAY_NAMES.map((name) => name.slice(0, 3));
  settings.mon_list = MONTH_NAMES.map((name) => name.slice(0, 3));
}

function exportInto(className: Value, target: string, names: readonly Value[]): void {
  for (const name of names) {
    const glob = stashNamed(target).glob(str(name));
    glob.setCode(
      closure(
        (args, want) => callMethodNamed(name, [className, ...args.values()], want),
        undefined,
        { native: true, copiesArguments: true },
      ),
    );
    glob.imported |= IMPORTED["&"];
  }
}

function importFunctions(args: Frame): void {
  const [className, ...requested] = args.values();
  const names = [...requested.filter((name) => name !== ":override"), "localtime", "gmtime"];
  exportInto(className, requested.includes(":override") ? "CORE::GLOBAL" : currentPackage(), names);
}

function julianDay(object: Value): number {
  return JULIAN_DAY_OF_EPOCH + epochOf(object) / DAY;
}

/** Under all their names. */
function methods(): Record<string, SubBody> {
  return {
    import: importFunctions,
    export: (args) => exportInto(args.get(0), str(args.get(1)), args.values(2)),
    new: construct,
    localtime: constructor(true),
    gmtime: constructor(false),
    strptime: parse,
    strftime: format,
    "sec second": slot(0),
    "min minute": slot(1),
    hour: slot(HOUR),
    "mday day_of_month": slot(MDAY),
    mon: slot(MONTH, 1),
    _mon: slot(MONTH),
    year: slot(YEAR, 1900),
    _year: slot(YEAR),
    wday: slot(WEEKDAY, 1),
    "_wday day_of_week": slot(WEEKDAY),
    "yday day_of_year": slot(7),
    "isdst daylight_savings": slot(8),
    yy: reading((fields) =>
      fields[YEAR] % 100 > 9 ? fields[YEAR] % 100 : strftime("%y", fields, UTC),
    ),
    "monname month": naming(MONTH, () => settings.mon_list),
    fullmonth: naming(MONTH, () => MONTH_NAMES),
    "wdayname day": naming(WEEKDAY, () => settings.day_list),
    fullday: naming(WEEKDAY, () => DAY_NAMES),
    "hms time": joining("HMS", "time_separator"),
    "ymd date": joining("Ymd", "date_separator"),
    mdy: joining("mdY", "date_separator"),
    dmy: joining("dmY", "date_separator"),
    datetime,
    cdate: (args) => cdate(args.get(0)),
    epoch: (args) => epochOf(args.get(0)),
    tzoffset: (args) => newSeconds(offsetOf(args.get(0))),
    julian_day: (args) => julianDay(args.get(0)),
    mjd: (args) => julianDay(args.get(0)) - 2400000.5,
    week: reading((fields) => isoWeek(fields)[1]),
    is_leap_year: reading((fields) => Number(isLeapYear(fields[YEAR] + 1900))),
    _is_leap_year: (args) => Number(isLeapYear(integer(args.get(0)))),
    month_last_day: reading(
      (fields) => normalized([0, 0, 0, 0, fields[MONTH] + 1, fields[YEAR]])[MDAY],
    ),
    time_separator: setting("time_separator"),
    date_separator: setting("date_separator"),
    day_list: setting("day_list"),
    mon_list: setting("mon_list"),
    use_locale: useUsualNames,
    // The zone is looked up each time that it is needed.
    _tzset: () => [],
    add,
    subtract,
    compare,
    str_compare: compareAsStrings,
    add_months: (args) =>
      addMonths(
        args.get(0),
        args.get(1) === undefined
          ? fail("add_months requires a number of months")
          : integer(args.get(1)),
      ),
    add_years: (args) => addMonths(args.get(0), integer(num(args.get(1)) * 12)),
    truncate,
  };
}

export function install(): void {
  loadNative("Carp.pm", installCarp);
  loadNative("Scalar/Util.pm", installScalarUtil);
  loadNative("Time/Seconds.pm", installSeconds);
  useUsualNames();
  const subs = Object.fromEntries(
    Object.entries(methods()).flatMap(([names, body]) =>
      names.split(" ").map((name) => [name, body]),
    ),
  );
  defineModule("Time::Piece", {
    version: "1.3401",
    export: ["localtime", "gmtime"],
    constants: Object.fromEntries(SLOTS.map((name, index) => [`c_${name}`, index])),
    subs,
  });
  defineOperators("Time::Piece", {
    '""': subs.cdate,
    cmp: compareAsStrings,
    "-": subtract,
    "+": add,
    "<=>": compare,
  });
}
