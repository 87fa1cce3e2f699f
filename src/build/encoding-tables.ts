// Asks the building machine's perl for the tables of its Encode, which are C and so not in its library.
import { spawnSync } from "node:child_process";
import type { StoredTable } from "../../runtime/modules/Encode/library-tables.ts";
import { LIBRARY_TABLE_FOLDER, LIBRARY_TABLES } from "../../runtime/modules/Encode/names.ts";

/** For each encoding, three lines of pairs in hex: what each sequence reads as, what each character is written as, and the substitute. */
const PROGRAM = String.raw`
use Encode qw(find_encoding FB_QUIET);
no warnings;
sub pair { unpack("H*", $_[0]) . ":" . unpack("H*", Encode::encode_utf8($_[1])) . " " }
for my $encoding (map { find_encoding($_) } @ARGV) {
    my ($read, @prefixes) = ("", "");
    while (defined(my $prefix = shift @prefixes)) {
        for my $sequence (map { $prefix . chr } 0 .. 255) {
            my $text = $encoding->decode(my $rest = $sequence, FB_QUIET);
            if (length $text) { $read .= $text, print pair($sequence, $text) if $rest eq "" }
            elsif (length $sequence < 4 and $encoding->decode(my $copy = $sequence) eq "") { push @prefixes, $sequence }
        }
    }
    print "\n";
    for my $character ((map { chr } 0 .. 0xD7FF, 0xE000 .. 0xFFFF), $read =~ /[^\0-\x{FFFF}]/g) {
        my $sequence = $encoding->encode(my $rest = $character, FB_QUIET);
        print pair($sequence, $character) if length $sequence;
    }
    print "\n", pair($encoding->encode("\x{10FFFD}"), ""), "\n";
}`;

function pairsIn(line: string): [sequence: string, characters: string][] {
  return Array.from(line.matchAll(/(\w*):(\w*)/g), ([, sequence, characters]) => [
    Buffer.from(sequence, "hex").toString("latin1"),
    Buffer.from(characters, "hex").toString("utf8"),
  ]);
}

function runsOf(singles: readonly [string, string][]): StoredTable["runs"] {
  const runs: StoredTable["runs"] = [];
  let expected = "";
  for (const [sequence, character] of singles) {
    if (sequence === expected) runs.at(-1)![1] += character;
    else runs.push([sequence, character]);
    expected =
      sequence.slice(0, -1) + String.fromCharCode(sequence.charCodeAt(sequence.length - 1) + 1);
  }
  return runs;
}

function storedTable([read, written, [[substitute]]]: [string, string][][]): StoredTable {
  const singles = read.filter(([, characters]) => [...characters].length === 1);
  const [usual, actual] = [singles.toReversed(), written].map(
    (pairs) => new Map(pairs.map(([sequence, character]) => [character, sequence])),
  );
  return {
    runs: runsOf(singles),
    compounds: read.filter(([, characters]) => [...characters].length > 1),
    exceptions: [...new Set([...usual.keys(), ...actual.keys()])]
      .filter((character) => usual.get(character) !== actual.get(character))
      .map((character) => [character, actual.get(character) ?? null]),
    substitute,
  };
}

/** The files to add to the library. None if that perl cannot give them. */
export function encodingTables(): [name: string, contents: Buffer][] {
  const { status, stdout } = spawnSync("perl", ["-e", PROGRAM, ...LIBRARY_TABLES], {
    encoding: "latin1",
    maxBuffer: 1 << 28,
  });
  if (status !== 0) return [];
  const lines = stdout.split("\n").map(pairsIn);
  return LIBRARY_TABLES.map((name, index) => [
    `${LIBRARY_TABLE_FOLDER}/${name}.json`,
    Buffer.from(JSON.stringify(storedTable(lines.slice(3 * index, 3 * index + 3)))),
  ]);
}
