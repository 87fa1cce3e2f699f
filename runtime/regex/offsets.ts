/** Between offsets into a JS string and Perl's character offsets, which surrogate pairs set apart. */
import { advanceCharacters, countCharacters } from "../core/index.ts";

/** The last place converted. A scanner asks about places close together, so counting starts there. */
const known = { chars: "", offset: 0, count: 0 };

function startFromKnown(chars: string): void {
  if (chars !== known.chars) known.offset = known.count = 0;
  known.chars = chars;
}

export function charactersBefore(chars: string, offset: number): number {
  startFromKnown(chars);
  if (offset >= known.offset) known.count += countCharacters(chars.slice(known.offset, offset));
  else known.count -= countCharacters(chars.slice(offset, known.offset));
  known.offset = offset;
  return known.count;
}

export function offsetOfCharacter(chars: string, count: number): number {
  startFromKnown(chars);
  for (; known.count > count; known.count--) {
    known.offset -= (chars.charCodeAt(known.offset - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
  }
  known.offset = advanceCharacters(chars, known.offset, count - known.count);
  known.count = count;
  return known.offset;
}
