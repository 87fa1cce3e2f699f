// I18N::Langinfo, for the C locale and its UTF-8 variant.
import { integer, topicGlob } from "../../core/index.ts";
import { EINVAL } from "../../host/errno.ts";
import { setErrno } from "../../os/errno.ts";
import { defineModule } from "../define.ts";
import { LC_CTYPE, localeOf } from "../../ops/locale.ts";
import { DAY_NAMES, MONTH_NAMES } from "../Time/names.ts";

const CODESET = 14;
const FIRST_TIME_ITEM = 0x20000;

type Item = readonly [name: string, text: string];

function numbered(prefix: string, names: readonly string[], length?: number): Item[] {
  return names.map((name, index) => [`${prefix}_${index + 1}`, name.slice(0, length)]);
}

/** The items by the numbers that glibc gives them. */
function items(): Map<number, Item> {
  const time: Item[] = [
    ...numbered("ABDAY", DAY_NAMES, 3),
    ...numbered("DAY", DAY_NAMES),
    ...numbered("ABMON", MONTH_NAMES, 3),
    ...numbered("MON", MONTH_NAMES),
    ["AM_STR", "AM"],
    ["PM_STR", "PM"],
    ["D_T_FMT", "%a %b %e %H:%M:%S %Y"],
    ["D_FMT", "%m/%d/%y"],
    ["T_FMT", "%H:%M:%S"],
    ["T_FMT_AMPM", "%I:%M:%S %p"],
    ["ERA", ""],
  ];
  return new Map<number, Item>([
    ...time.map((item, index): [number, Item] => [FIRST_TIME_ITEM + index, item]),
    [CODESET, ["CODESET", "ANSI_X3.4-1968"]],
    [0x10000, ["RADIXCHAR", "."]],
    [0x10001, ["THOUSEP", ""]],
    [0x2002e, ["ERA_D_FMT", ""]],
    [0x2002f, ["ALT_DIGITS", ""]],
    [0x20030, ["ERA_D_T_FMT", ""]],
    [0x20031, ["ERA_T_FMT", ""]],
    [0x4000f, ["CRNCYSTR", "-"]],
    [0x50000, ["YESEXPR", "^[yY]"]],
    [0x50001, ["NOEXPR", "^[nN]"]],
    [0x50002, ["YESSTR", ""]],
    [0x50003, ["NOSTR", ""]],
  ]);
}

export function install(): void {
  const known = items();
  const constants = Object.fromEntries([...known].map(([number, [name]]) => [name, number]));
  defineModule("I18N::Langinfo", {
    version: "0.21",
    export: ["langinfo"],
    exportOk: Object.keys(constants),
    constants,
    subs: {
      langinfo: {
        prototype: "_",
        body(args) {
          const number = integer(args.length > 0 ? args.get(0) : topicGlob().scalar.get());
          if (number === CODESET && /utf-?8/i.test(localeOf(LC_CTYPE))) return "UTF-8";
          return known.get(number)?.[1] ?? (number < 0 ? setErrno(EINVAL) : "");
        },
      },
    },
  });
}
