// An author's CHECKSUMS file. It is Perl, a dump of one hash, but it is read here and never run.
import { createHash } from "node:crypto";

/** Such fields as `sha256`, `md5`, `size` and `cpan_path`. */
export type Checksum = Partial<Record<string, string>>;

const FILE = /(['"])([^'"\n]+)\1\s*=>\s*\{([^{}]*)\}/g;
const FIELD = /([\w-]+)['"]?\s*=>\s*['"]?([^'",\s]*)/g;

/** By the name of each file in the folder. */
export function parseChecksums(text: string): Map<string, Checksum> {
  const fieldsOf = (body: string): Checksum =>
    Object.fromEntries(Array.from(body.matchAll(FIELD), ([, name, value]) => [name, value]));
  return new Map(Array.from(text.matchAll(FILE), ([, , file, body]) => [file, fieldsOf(body)]));
}

export function hasDigest(checksum: Checksum | undefined): checksum is Checksum {
  return (checksum?.sha256 ?? checksum?.md5) !== undefined;
}

/** Says how the contents differ from what was promised, if they do. Old files have only an MD5. */
export function mismatch(contents: Uint8Array, checksum: Checksum): string | undefined {
  const algorithm = checksum.sha256 === undefined ? "md5" : "sha256";
  const expected = checksum[algorithm]?.toLowerCase();
  const actual = createHash(algorithm).update(contents).digest("hex");
  return actual === expected ? undefined : `its ${algorithm} is ${actual}, not ${expected}`;
}
