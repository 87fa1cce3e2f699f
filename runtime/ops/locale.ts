// Locales. Only the C locale and its UTF-8 variant exist here.
import { type Frame, integer, mainGlob, str, type Value } from "../core/index.ts";

export const LC_CTYPE = 0;
const LC_ALL = 6;

/** In order of their numbers. */
export const LOCALE_CATEGORIES = [
  "LC_CTYPE",
  "LC_NUMERIC",
  "LC_TIME",
  "LC_COLLATE",
  "LC_MONETARY",
  "LC_MESSAGES",
  "LC_ALL",
  "LC_PAPER",
  "LC_NAME",
  "LC_ADDRESS",
  "LC_TELEPHONE",
  "LC_MEASUREMENT",
  "LC_IDENTIFICATION",
];

const chosen: (string | undefined)[] = [];

function available(name: string): string | undefined {
  if (name === "C" || name === "POSIX") return "C";
  return /^C\.utf-?8$/i.test(name) ? name : undefined;
}

function fromEnvironment(category: number): string {
  const variable = (name: string): string => str(mainGlob("ENV").hash.get(name) ?? "");
  return variable("LC_ALL") || variable(LOCALE_CATEGORIES[category]) || variable("LANG") || "C";
}

/** A program starts in the locale that its environment names. */
export function localeOf(category: number): string {
  return (chosen[category] ??= fromEnvironment(category).replace(/^POSIX$/, "C"));
}

export function isUnicodeLocale(): boolean {
  return /utf-?8/i.test(localeOf(LC_CTYPE));
}

function members(category: number): number[] {
  return category === LC_ALL
    ? [...LOCALE_CATEGORIES.keys()].filter((each) => each !== LC_ALL)
    : [category];
}

/** `name` is a locale, "" for that of the environment, or a list as `setlocale` gives it. */
function resolve(category: number, name: string): string | undefined {
  const listed = new RegExp(`${LOCALE_CATEGORIES[category]}=([^;]*)`).exec(name)?.[1] ?? name;
  return listed === "" || listed === fromEnvironment(category)
    ? fromEnvironment(category).replace(/^POSIX$/, "C")
    : available(listed);
}

export function setlocale(args: Frame): Value {
  const category = integer(args.get(0));
  if (LOCALE_CATEGORIES[category] === undefined) return undefined;
  const categories = members(category);
  if (args.get(1) !== undefined) {
    const wanted = categories.map((each) => resolve(each, str(args.get(1))));
    if (wanted.includes(undefined)) return undefined;
    categories.forEach((each, index) => (chosen[each] = wanted[index]));
  }
  const names = categories.map(localeOf);
  if (names.every((name) => name === names[0])) return names[0];
  return categories.map((each) => `${LOCALE_CATEGORIES[each]}=${localeOf(each)}`).join(";");
}
