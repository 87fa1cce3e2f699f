// Encodings that are a table from sequences of bytes to characters.
import { fail, isAscii, isWide } from "../../core/index.ts";
import { fromCodeUnits } from "../../native/octets.ts";
import { type Codec, type Converted, convertMatches, type Fallback, REPLACEMENT } from "./codec.ts";

export type Table = Map<string, string>;

export interface Mapping {
  characters: Table;
  /** The characters that are not written as the first sequence that stands for them. Null is not at all. */
  exceptions?: readonly (readonly [character: string, sequence: string | null])[];
  /** What is written for a character that it lacks, if not a question mark. */
  substitute?: string;
}

interface Tables extends Mapping {
  sequences: Table;
  /** What begins a longer sequence. */
  prefixes: Set<string>;
  /** The code of the character that each byte is by itself, or -1. */
  singles: Int32Array;
  keepsAscii: boolean;
}

const NON_ASCII = /[^\0-\x7f]/gu;
const ANY = /[^]/gu;

function invert({ characters, exceptions = [], substitute }: Mapping): Tables {
  const sequences: Table = new Map();
  const prefixes = new Set<string>();
  for (const [sequence, character] of characters) {
    if (!sequences.has(character)) sequences.set(character, sequence);
    for (let length = 1; length < sequence.length; length++)
      prefixes.add(sequence.slice(0, length));
  }
  for (const [character, sequence] of exceptions) {
    if (sequence === null) sequences.delete(character);
    else sequences.set(character, sequence);
  }
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const singles = Int32Array.from({ length: 256 }, (_, byte) => {
    const character = characters.get(String.fromCharCode(byte));
    return character?.length === 1 ? character.charCodeAt(0) : -1;
  });
  return {
    singles,
    substitute,
    characters,
    sequences,
    prefixes,
    keepsAscii: ascii.every((each) => characters.get(each) === each),
  };
}

/** Undefined unless each byte is a character. */
function decodeSingleBytes(octets: string, singles: Int32Array): string | undefined {
  const units = new Uint16Array(octets.length);
  for (let at = 0; at < units.length; at++) {
    const code = singles[octets.charCodeAt(at)];
    if (code < 0) return undefined;
    units[at] = code;
  }
  return fromCodeUnits(units);
}

export class TableCodec implements Codec {
  readonly name: string;
  private readonly load: () => Mapping;
  private loaded: Tables | undefined = undefined;

  constructor(name: string, load: () => Mapping) {
    this.name = name;
    this.load = load;
  }

  private get tables(): Tables {
    return (this.loaded ??= invert(this.load()));
  }

  decode(octets: string, fallback: Fallback): Converted {
    if (this.name === "iso-8859-1") return [octets, ""];
    const { characters, prefixes, keepsAscii, singles } = this.tables;
    if (keepsAscii && isAscii(octets)) return [octets, ""];
    const whole = decodeSingleBytes(octets, singles);
    if (whole !== undefined) return [whole, ""];
    let output = "";
    let at = 0;
    while (at < octets.length) {
      let sequence = octets[at];
      while (prefixes.has(sequence) && at + sequence.length < octets.length)
        sequence += octets[at + sequence.length];
      // Perl leaves a last character that is cut short without complaint.
      if (prefixes.has(sequence)) break;
      const known = characters.get(sequence);
      const character = known ?? fallback.forOctets(this.name, octets[at]);
      if (character === undefined) break;
      output += character;
      at += known === undefined ? 1 : sequence.length;
    }
    return [output, octets.slice(at)];
  }

  encode(chars: string, fallback: Fallback): Converted {
    if (this.name === "iso-8859-1" && !isWide(chars)) return [chars, ""];
    const { sequences, keepsAscii } = this.tables;
    return convertMatches(chars, keepsAscii ? NON_ASCII : ANY, (character) => {
      const known = sequences.get(character);
      if (known !== undefined) return known;
      const substitute = fallback.forCharacter(this.name, character, this.tables.substitute ?? "?");
      if (substitute === this.tables.substitute) return substitute;
      if (substitute !== undefined && isWide(substitute)) fail("Wide character");
      return keepsAscii
        ? substitute
        : substitute?.replace(ANY, (each) => sequences.get(each) ?? each);
    });
  }
}

/** A code page that is Latin-1 but for the bytes from `first` on that `characters` cover. */
export function codePage(first: number, characters: string): Table {
  const table: Table = new Map();
  for (let byte = 0; byte < 256; byte++) {
    const character = characters[byte - first] ?? String.fromCharCode(byte);
    if (character !== REPLACEMENT) table.set(String.fromCharCode(byte), character);
  }
  return table;
}
