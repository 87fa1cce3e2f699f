/** Unicode data that JavaScript lacks, read from the tables of an installed Perl library. */
import { CODE_LIMIT, type CharSet, complement } from "./charset.ts";

/** Gives a file such as "unicore/Name.pl" from the library path. Filled in where there are files. */
export const unicodeLibrary: { read: (path: string) => string | undefined } = {
  read: () => undefined,
};

const files = /* @__PURE__ */ new Map<string, string>();

export function readUnicodeFile(name: string): string | undefined {
  const contents = files.get(name) ?? unicodeLibrary.read(`unicore/${name}`);
  if (contents !== undefined) files.set(name, contents);
  return contents;
}

/** The text of one of the index's Perl hashes or arrays. */
function section(index: string, name: string): string {
  const start = index.indexOf(`Unicode::UCD::${name} = (`);
  return start < 0 ? "" : index.slice(start, index.indexOf("\n);", start));
}

function entry(index: string, hash: string, key: string): string | undefined {
  const entries = section(index, hash);
  const prefix = `\n'${key}' => '`;
  const at = entries.indexOf(prefix);
  return at < 0
    ? undefined
    : entries.slice(at + prefix.length, entries.indexOf("'", at + prefix.length));
}

function readTable(index: string, location: string): CharSet | undefined {
  const path = location.replace("!", "");
  const table = path.startsWith("#/")
    ? section(index, "inline_definitions").match(/'V[^']*'/g)?.[Number(path.slice(2))]
    : readUnicodeFile(`lib/${path}.pl`);
  if (table === undefined) return undefined;
  const ranges = (table.match(/^\d+/gm) ?? []).map(Number).filter((edge) => edge < CODE_LIMIT);
  if (ranges.length % 2 === 1) ranges.push(CODE_LIMIT);
  return location.includes("!") ? complement({ ranges }) : { ranges };
}

/** The spellings under which the index may list a numeric value. */
function numericKeys(index: string, value: string): string[] {
  const plain = value.replace(/(^|\/)(-?)\+?0*(?=\d)/g, "$1$2");
  const float = Number(plain)
    .toExponential(3)
    .replace(/e([-+])(\d)$/, "e$10$2");
  const rational = entry(index, "nv_floating_to_rational", float);
  return [plain, String(Number(plain)), rational ?? plain];
}

/** A property by its loose name, with a loose `value` if it is of the form `name=value`. */
export function libraryProperty(name: string, value: string | undefined): CharSet | undefined {
  const index = readUnicodeFile("UCD.pl");
  if (index === undefined) return undefined;
  let keys = [name];
  if (value !== undefined) {
    const property =
      entry(index, "loose_property_name_of", name) ??
      entry(index, "loose_property_name_of", name.replace(/^is/, ""));
    const values = /^[-+]?\d/.test(value) ? numericKeys(index, value) : [value];
    keys = values.map((each) => `${property}=${each}`);
  }
  for (const key of keys) {
    const location =
      entry(index, "loose_to_file_of", key) ?? entry(index, "stricter_to_file_of", key);
    if (location !== undefined) return readTable(index, location);
  }
  return undefined;
}
