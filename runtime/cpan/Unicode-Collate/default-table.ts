// Unicode's default collation table. Perl compiles it into the C part; here it is read from the library.
import { fail } from "../../core/index.ts";
import { unicodeLibrary } from "../../unicode/library.ts";
import { packElement } from "./elements.ts";

const FILE = "Unicode/Collate/allkeys.txt";

export function hexNumbers(text: string): number[] {
  return (text.match(/[\da-f]+/gi) ?? []).map((digits) => parseInt(digits, 16));
}

export class DefaultTable {
  /** Read when the module loads, which is how a bundle comes to carry it. */
  private readonly text = unicodeLibrary.read(FILE);
  private lines: Map<number, string> | undefined = undefined;
  private readonly elements = new Map<number, string[]>();

  private matching(pattern: RegExp): IterableIterator<RegExpMatchArray> {
    return (this.text ?? fail(`Unicode::Collate: Can't locate ${FILE} in Perl's library`)).matchAll(
      pattern,
    );
  }

  /** The settings, and the entries for more than one character. The module's Perl code parses these. */
  complexLines(): string[] {
    return Array.from(this.matching(/^(?:@|[\dA-F]+ [\dA-F])[^#\n]*/gm), ([line]) => line.trim());
  }

  /** Undefined for a character that is not listed, and empty for one that is ignored. */
  elementsOf(code: number): string[] | undefined {
    this.lines ??= new Map(
      Array.from(this.matching(/^([\dA-F]+) *;([^#\n]*)/gm), ([, hex, line]) => [
        parseInt(hex, 16),
        line,
      ]),
    );
    const line = this.lines.get(code);
    if (line !== undefined && !this.elements.has(code)) {
      const written = line.match(/\[[^\]]+\]/g) ?? [];
      const isIgnored = written.every((each) =>
        hexNumbers(each)
          .slice(0, 3)
          .every((weight) => weight === 0),
      );
      const pack = (each: string): string => packElement(each.includes("*"), hexNumbers(each));
      this.elements.set(code, isIgnored ? [] : written.map(pack));
    }
    return this.elements.get(code);
  }
}
