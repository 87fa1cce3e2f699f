// The tables that perl has in C and that are too large or too rare to be part of the runtime. The
// build writes them into the library that comes with pl2js: see src/build/encoding-tables.ts.
import { decodeUtf8 } from "../../core/index.ts";
import { unicodeLibrary } from "../../unicode/library.ts";
import { LIBRARY_TABLE_FOLDER } from "./names.ts";
import type { Mapping } from "./table-codec.ts";

/** A file holds this as JSON. A sequence is a string of bytes. */
export interface StoredTable {
  /** From its first sequence on, each of a run's characters has a last byte that is one higher. */
  runs: [first: string, characters: string][];
  /** The sequences that stand for several characters. */
  compounds: [sequence: string, characters: string][];
  /** The characters that are not written as the first sequence that stands for them. Null is not at all. */
  exceptions: [character: string, sequence: string | null][];
  /** What is written for a character that it lacks. */
  substitute: string;
}

/** Undefined if the library does not have it. */
export function readLibraryTable(name: string): Mapping | undefined {
  const json = unicodeLibrary.read(`${LIBRARY_TABLE_FOLDER}/${name}.json`);
  if (json === undefined) return undefined;
  const { runs, compounds, exceptions, substitute }: StoredTable = JSON.parse(decodeUtf8(json)!);
  const singles = runs.flatMap(([first, characters]) =>
    Array.from(characters, (character, index): [string, string] => [
      first.slice(0, -1) + String.fromCharCode(first.charCodeAt(first.length - 1) + index),
      character,
    ]),
  );
  return { characters: new Map([...singles, ...compounds]), exceptions, substitute };
}
