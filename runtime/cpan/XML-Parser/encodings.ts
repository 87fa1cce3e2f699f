// The `.enc` files in which XML::Parser keeps the encodings that expat lacks.
import { callRef, fail, globNamed, type Value, VOID } from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { toByteArray } from "../../native/octets.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import type { Expat } from "./expat.ts";

const MAGIC = 0xfeebface;
/** Offsets into the file. Its numbers are big-endian. */
const [NAME, PREFIX_COUNT, MAP_LENGTH, FIRST_BYTES, PREFIXES] = [4, 44, 46, 48, 1072];
/** A prefix has the least byte that may follow, how many may, where its map starts, and two sets of bits. */
const [PREFIX_SIZE, IS_PREFIX, IS_CHARACTER] = [68, 4, 36];

const files: DataView[] = [];
const objects = /* @__PURE__ */ new OpaqueObjects<number>();

function upperCase(name: string): string {
  return name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

function encodingTable(): ReturnType<typeof globNamed>["hash"] {
  return globNamed("XML::Parser::Expat::Encoding_Table").hash;
}

/** Gives the encoding's name, or undefined if the bytes are not such a file. */
export function loadEncoding(data: string): Value {
  const file = new DataView(toByteArray(data).buffer);
  if (data.length < PREFIXES || file.getUint32(0) !== MAGIC) return undefined;
  const size =
    PREFIXES + file.getUint16(PREFIX_COUNT) * PREFIX_SIZE + file.getUint16(MAP_LENGTH) * 2;
  if (data.length !== size) return undefined;
  const name = upperCase(data.slice(NAME, PREFIX_COUNT).split("\0")[0]);
  encodingTable().set(name, objects.create("XML::Parser::Encinfo", files.push(file) - 1));
  return name;
}

/** The character of a sequence of several bytes, or -1. */
function characterAt(file: DataView, bytes: Uint8Array, start: Pointer): number {
  const map = PREFIXES + file.getUint16(PREFIX_COUNT) * PREFIX_SIZE;
  for (let at = start, prefix = PREFIXES; at < start + 4; at++) {
    const byte = bytes[at];
    const has = (set: number): boolean =>
      ((file.getUint8(prefix + set + (byte >> 3)) >> (byte & 7)) & 1) === 1;
    const offset = byte - file.getUint8(prefix);
    if (offset < 0 || offset >= (file.getUint8(prefix + 1) || 256)) break;
    if (!has(IS_PREFIX) && !has(IS_CHARACTER)) break;
    const entry = file.getUint16(map + (file.getUint16(prefix + 2) + offset) * 2);
    if (!has(IS_PREFIX)) return entry;
    prefix = PREFIXES + entry * PREFIX_SIZE;
  }
  return -1;
}

/** Expat's handler for an encoding that it does not know. It fills in an `XML_Encoding`. */
export function encodingHandler(expat: Expat): Pointer {
  const convert = expat.callback((id, bytes) => characterAt(files[id], expat.bytes, bytes), true);
  return expat.callback((_data, namePointer, description) => {
    const name = upperCase(expat.octets(namePointer));
    if (name.length > PREFIX_COUNT - NAME) return false;
    if (encodingTable().get(name) === undefined)
      callRef(globNamed("XML::Parser::Expat::load_encoding").code, [name], VOID);
    const object = encodingTable().get(name);
    if (object === undefined) return false;
    const id =
      objects.find(object) ??
      fail("Entry in XML::Parser::Expat::Encoding_Table not an Encinfo object");
    const firstBytes = Array.from({ length: 256 }, (_, byte) =>
      files[id].getInt32(FIRST_BYTES + byte * 4),
    );
    const hasSequences = files[id].getUint16(PREFIX_COUNT) > 0;
    expat.words.set([...firstBytes, id, hasSequences ? convert : 0, 0], description >> 2);
    return true;
  }, true);
}
