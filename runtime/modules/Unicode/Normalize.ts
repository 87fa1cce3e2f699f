// Unicode::Normalize, on the engine's own normalization.
import {
  fail,
  type Frame,
  integer,
  type Returned,
  str,
  type SubBody,
  Text,
  truthy,
  type Value,
} from "../../core/index.ts";
import { defineModule, type NativeSub } from "../define.ts";
import {
  combiningClass,
  compose,
  composite,
  decompose,
  isSecondOfPair,
  isSingleton,
  isExcluded,
  reorder,
  startsWithNonStarter,
} from "./Normalize/steps.ts";

const FORMS = ["NFD", "NFC", "NFKD", "NFKC"] as const;
type Form = (typeof FORMS)[number] | "FCD" | "FCC";

function formNamed(name: Value, caller: string): Form {
  const form = str(name).replace(/^(?=K?[CD]$)/, "NF");
  return /^(NFK?|FC)[CD]$/.test(form)
    ? (form as Form)
    : fail(`Unicode::Normalize::${caller}: invalid form name: ${str(name)}`);
}

/** Whether decomposing the characters one by one leaves the marks in order. */
function isFcd(chars: string): boolean {
  return decompose(chars, "NFD") === chars.normalize("NFD");
}

function normalize(form: Form, chars: string): Text {
  if (form === "FCC") return new Text(compose(chars.normalize("NFD"), true));
  if (form === "FCD") return new Text(isFcd(chars) ? chars : chars.normalize("NFD"));
  return new Text(chars.normalize(form));
}

/** Unicode's quick check: undefined for "maybe". */
function check(form: Form, chars: string): Value {
  if (form === "FCD") return isFcd(chars);
  if (form === "NFD" || form === "NFKD") return chars.normalize(form) === chars;
  const characters = [...chars];
  const isInOrder = form === "FCC" ? isFcd(chars) : reorder(chars) === chars;
  if (
    !isInOrder ||
    characters.some((each) => each.normalize(form === "FCC" ? "NFC" : form) !== each)
  )
    return false;
  return characters.some(isSecondOfPair) ? undefined : true;
}

function splitOnLastStarter(chars: string): [Text, Text] {
  const characters = [...chars];
  const at = Math.max(
    characters.findLastIndex((each) => combiningClass(each) === 0),
    0,
  );
  return [new Text(characters.slice(0, at).join("")), new Text(characters.slice(at).join(""))];
}

/** Leaves in the argument what more text could still change. */
function normalizePartly(form: Form, args: Frame, index: number): Text {
  const [done, rest] = splitOnLastStarter(normalize(form, str(args.get(index))).chars);
  args.cell(index).set(rest);
  return done;
}

function characterOf(code: Value): string {
  const number = integer(code);
  return String.fromCodePoint(number >= 0 && number <= 0x10ffff ? number : 0);
}

function ofString(body: (chars: string) => Returned): NativeSub {
  return { prototype: "$", body: (args) => body(str(args.get(0), "subroutine entry")) };
}

function ofCharacter(body: (character: string) => Value): NativeSub {
  return { prototype: "$", body: (args) => body(characterOf(args.get(0))) };
}

function changedBy(form: string): NativeSub {
  return ofCharacter((character) => character.normalize(form) !== character);
}

function decomposition(form: string): NativeSub {
  return ofCharacter((character) =>
    character.normalize(form) === character ? undefined : new Text(character.normalize(form)),
  );
}

function writing(prototype: string, body: SubBody): NativeSub {
  return { prototype, body, copiesArguments: false };
}

function subs(): Record<string, NativeSub> {
  const byForm = [...FORMS, "FCD" as const, "FCC" as const].flatMap(
    (form): [string, NativeSub][] => [
      [form, ofString((chars) => normalize(form, chars))],
      [`check${form}`, ofString((chars) => check(form, chars))],
    ],
  );
  return {
    ...Object.fromEntries(byForm),
    ...Object.fromEntries(
      FORMS.map((form) => [
        `${form}_partial`,
        writing("$", (args) => normalizePartly(form, args, 0)),
      ]),
    ),
    ...Object.fromEntries(FORMS.map((form) => [`is${form}_NO`, changedBy(form)])),
    normalize: {
      prototype: "$$",
      body: (args) => normalize(formNamed(args.get(0), "normalize"), str(args.get(1))),
    },
    normalize_partial: writing("$$", (args) =>
      normalizePartly(formNamed(args.get(0), "normalize"), args, 1),
    ),
    check: {
      prototype: "$$",
      body: (args) => check(formNamed(args.get(0), "check"), str(args.get(1))),
    },
    decompose: {
      prototype: "$;$",
      body: (args) => new Text(decompose(str(args.get(0)), truthy(args.get(1)) ? "NFKD" : "NFD")),
    },
    reorder: ofString((chars) => new Text(reorder(chars))),
    compose: ofString((chars) => new Text(compose(chars, false))),
    composeContiguous: ofString((chars) => new Text(compose(chars, true))),
    splitOnLastStarter: (args) => splitOnLastStarter(str(args.get(0))),
    getCanon: decomposition("NFD"),
    getCompat: decomposition("NFKD"),
    getComposite: {
      prototype: "$$",
      body: (args) => composite(characterOf(args.get(0)), characterOf(args.get(1)))?.codePointAt(0),
    },
    getCombinClass: ofCharacter(combiningClass),
    isExclusion: ofCharacter(isExcluded),
    isSingleton: ofCharacter(isSingleton),
    isNonStDecomp: ofCharacter(startsWithNonStarter),
    isComp_Ex: changedBy("NFC"),
    isComp2nd: ofCharacter(isSecondOfPair),
    isNFC_MAYBE: ofCharacter(isSecondOfPair),
    isNFKC_MAYBE: ofCharacter(isSecondOfPair),
  };
}

export function install(): void {
  const all = subs();
  defineModule("Unicode::Normalize", {
    version: "1.31",
    subs: all,
    export: FORMS,
    exportOk: Object.keys(all),
    exportTags: {
      all: Object.keys(all),
      normalize: [...FORMS, "normalize", "decompose", "reorder", "compose"],
      check: [...FORMS.map((form) => `check${form}`), "check"],
      fast: ["FCD", "checkFCD", "FCC", "checkFCC", "composeContiguous"],
    },
  });
}
