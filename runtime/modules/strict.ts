import { fail, str, type Value } from "../core/index.ts";
import { compiling } from "../core/compiling.ts";
import { STRICTURES } from "../program/use-version.ts";
import { defineSubs } from "./define.ts";

/** The bits of some strictures, or of all for an empty list, and those that mark them explicit. */
function bitsFor(tags: readonly Value[]): [bits: number, explicit: number] {
  const names = tags.length === 0 ? Object.keys(STRICTURES) : tags.map((tag) => str(tag));
  const unknown = names.filter((name) => !Object.hasOwn(STRICTURES, name));
  if (unknown.length > 0) fail(`Unknown 'strict' tag(s) '${unknown.join(" ")}'`);
  const pairs = names.map((name) => STRICTURES[name as keyof typeof STRICTURES]);
  return [
    pairs.reduce((all, pair) => all | pair[0], 0),
    pairs.reduce((all, pair) => all | pair[1], 0),
  ];
}

function enableStrict(tags: readonly Value[]): void {
  const [bits, explicit] = bitsFor(tags);
  compiling.hints |= bits | explicit;
}

function disableStrict(tags: readonly Value[]): void {
  const [bits, explicit] = bitsFor(tags);
  compiling.hints = (compiling.hints & ~bits) | explicit;
}

export function install(): void {
  const stash = defineSubs("strict", {
    import: (args) => enableStrict(args.values(1)),
    unimport: (args) => disableStrict(args.values(1)),
    bits: (args) => (args.length === 0 ? 0 : bitsFor(args.values())[0]),
    all_bits: () => bitsFor([])[0],
    all_explicit_bits: () => bitsFor([])[1],
  });
  stash.glob("VERSION").scalar.set("1.12");
}
