/** Which characters a pattern treats alike. */
import { contains, latin1Table } from "../../unicode/charset.ts";
import type { Graph } from "./steps.ts";

/** Numbers the bytes so that those which no set tells apart have the same number. */
export function byteClasses({ sets }: Graph): Uint8Array {
  const classes = new Uint8Array(0x100);
  const renumbered = new Int16Array(0x200);
  for (const members of new Set(sets.map(latin1Table))) {
    let count = 0;
    renumbered.fill(-1);
    for (let byte = 0; byte < 0x100; byte++) {
      const part = classes[byte] * 2 + members[byte];
      if (renumbered[part] < 0) renumbered[part] = count++;
      classes[byte] = renumbered[part];
    }
  }
  return classes;
}

export const NO_TWIN = -2;

/** A byte that no set tells apart from a wide character, and whose column therefore serves it. */
export function findTwin({ sets }: Graph, unit: number): number {
  if ((unit & 0xf800) === 0xd800) return NO_TWIN;
  const members = sets.map(latin1Table);
  const wanted = sets.map((set) => Number(contains(set, unit)));
  for (let byte = 0; byte < 0x100; byte++) {
    let agreed = 0;
    while (agreed < members.length && members[agreed][byte] === wanted[agreed]) agreed++;
    if (agreed === members.length) return byte;
  }
  return NO_TWIN;
}

export function endOfRun(subject: string, start: number, members: Uint8Array): number {
  let at = start;
  for (; at < subject.length; at++) {
    const unit = subject.charCodeAt(at);
    if (unit > 0xff || members[unit] === 0) break;
  }
  return at;
}
