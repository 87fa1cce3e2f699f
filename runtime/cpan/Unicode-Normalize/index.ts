// The C part of Unicode::Normalize, on the engine's own normalization.
import { integer, type Returned, str, Text, truthy, type Value } from "../../core/index.ts";
import { defineSubs, type NativeSub } from "../../core/native-subs.ts";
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
} from "./steps.ts";

export { port } from "./port.ts";

const FORMS = ["NFD", "NFC", "NFKD", "NFKC"] as const;
type Form = (typeof FORMS)[number] | "FCD" | "FCC";

/** Whether decomposing the characters one by one leaves the marks in order. */
function isFcd(chars: string): boolean {
  return decompose(chars, "NFD") === chars.normalize("NFD");
}

function normalize(form: Exclude<Form, "FCD">, chars: string): Text {
  if (form === "FCC") return new Text(compose(chars.normalize("NFD"), true));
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

export function boot(): void {
  for (const form of [...FORMS, "FCC" as const])
    defineSubs("Unicode::Normalize", { [form]: ofString((chars) => normalize(form, chars)) });
  for (const form of [...FORMS, "FCD" as const, "FCC" as const])
    defineSubs("Unicode::Normalize", { [`check${form}`]: ofString((chars) => check(form, chars)) });
  defineSubs("Unicode::Normalize", {
    ...Object.fromEntries(FORMS.map((form) => [`is${form}_NO`, changedBy(form)])),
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
  });
}
