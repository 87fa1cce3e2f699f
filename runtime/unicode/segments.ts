/** Grapheme, word and sentence boundaries, from the host's segmenter. */

type Granularity = "grapheme" | "word" | "sentence";

const segmenters: Partial<Record<Granularity, Intl.Segmenter>> = {};

function segment(chars: string, granularity: Granularity): Intl.Segments {
  return (segmenters[granularity] ??= new Intl.Segmenter("und", { granularity })).segment(chars);
}

const FIRST_COMBINING = 0x300;

/** The end of the grapheme that starts at `start`. */
export function graphemeEnd(chars: string, start: number): number {
  if (chars.startsWith("\r\n", start)) return start + 2;
  const next = chars.charCodeAt(start + 1) || 0;
  if (chars.charCodeAt(start) < FIRST_COMBINING && next < FIRST_COMBINING) return start + 1;
  // The segmenter copies its input, so it is given only as much as proves enough.
  for (let window = 16; ; window *= 4) {
    const { length } = segment(chars.slice(start, start + window), "grapheme").containing(
      0,
    )!.segment;
    if (length < window - 1) return start + length;
  }
}

let last: { chars: string; granularity: Granularity; segments: Intl.Segments } | undefined;

/** Whether there is a boundary at `offset`. The empty string has none. */
export function isBoundary(chars: string, offset: number, granularity: Granularity): boolean {
  if (offset === 0 || offset === chars.length) return chars !== "";
  // Perl keeps a run of white space together, unless a mark attaches to its last character.
  if (granularity === "word" && /^\p{White_Space}{2}/u.test(chars.slice(offset - 1, offset + 1))) {
    return /^[^\n-\r\x85\u2028\u2029][\p{Grapheme_Extend}\p{Cf}]/u.test(
      chars.slice(offset, offset + 3),
    );
  }
  if (last?.chars !== chars || last.granularity !== granularity) {
    last = { chars, granularity, segments: segment(chars, granularity) };
  }
  return last.segments.containing(offset)!.index === offset;
}
