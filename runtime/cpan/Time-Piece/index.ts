// The C part of Time::Piece.
import {
  fail,
  type Frame,
  integer,
  newArray,
  newHash,
  PerlArray,
  PerlHash,
  type SubBody,
  type Value,
  warnText,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { normalized, UTC } from "../../modules/Time/calendar.ts";
import { DAY_NAMES, MONTH_NAMES } from "../../modules/Time/names.ts";
import { strftime } from "../../modules/Time/strftime.ts";
import { systemBytes } from "../../os/errno.ts";
import { calendarFields } from "../../os/time.ts";
import { type ZoneOffset, zoneOffsetAt } from "../../os/time-zone.ts";
import { TimeParser } from "./strptime.ts";

export { port } from "./port.ts";

function zoneAt(epoch: number, isLocal: boolean): ZoneOffset {
  return isLocal ? zoneOffsetAt(epoch) : { ...UTC, abbreviation: "GMT" };
}

function format(args: Frame): Value {
  const epoch = integer(args.get(1));
  const zone = zoneAt(epoch, integer(args.get(2) ?? 1) === 1);
  return strftime(systemBytes(args.get(0)), calendarFields(epoch + zone.offset), zone);
}

/** The slots of an object: those of `localtime`, then an epoch and an `islocal` to be filled in. */
function slots(fields: readonly number[], isDst: number): Value[] {
  return [...normalized(fields), isDst, 0, 0];
}

function parse(args: Frame): Value[] {
  const [text, pattern, isLocal, locale] = args.values();
  if (!(locale instanceof PerlHash)) fail("_strptime requires a Hash Reference of locales");
  const parser = new TimeParser(systemBytes(text), integer(isLocal) !== 0, (list) => {
    const names = locale.get(list);
    return (names instanceof PerlArray ? names.values() : [names]).map((name) => systemBytes(name));
  });
  if (!parser.parse(systemBytes(pattern))) fail("Error parsing time");
  if (parser.rest !== "") {
    warnText(`Garbage at end of string in strptime: ${parser.rest}`);
    warnText("Perhaps a format flag did not match the actual input?");
  }
  return slots(parser.result(), parser.isDst);
}

function brokenDown(isLocal: boolean): SubBody {
  return (args) => {
    const epoch = integer(args.get(0));
    const { offset, isDst } = zoneAt(epoch, isLocal);
    return [...calendarFields(epoch + offset), Number(isDst), Number(isDst)];
  };
}

/** The names of the C locale, which is the only one here. */
function localization(): Value {
  const short = (names: readonly string[]): Value =>
    newArray(names.map((name) => name.slice(0, 3)));
  const months = newArray([...MONTH_NAMES]);
  const lists = {
    wday: short(DAY_NAMES),
    weekday: newArray([...DAY_NAMES]),
    mon: short(MONTH_NAMES),
    month: months,
    alt_month: months,
  };
  return newHash(Object.entries({ ...lists, AM: "AM", PM: "PM" }).flat());
}

export function boot(): void {
  defineSubs("Time::Piece", {
    _strftime: { prototype: "$$;$", body: format },
    _strptime: { prototype: "$$$$", body: parse },
    _mini_mktime: {
      prototype: "$$$$$$",
      body: (args) =>
        slots(
          args.values().map((field) => integer(field)),
          0,
        ),
    },
    _crt_localtime: { prototype: "$", body: brokenDown(true) },
    _crt_gmtime: { prototype: "$", body: brokenDown(false) },
    _get_localization: { prototype: "", body: localization },
    // The zone is looked up each time that it is needed.
    _tzset: { prototype: "", body: () => [] },
  });
}
