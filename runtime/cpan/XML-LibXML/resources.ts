// Everything that the library reads comes through here. It asks only for what the parser's options allow.
import {
  callMethodNamed,
  callRef,
  copyBytes,
  encodeUtf8,
  fail,
  keep,
  myScalar,
  num,
  Referent,
  SCALAR,
  truthy,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { readWholeFile } from "../../os/read-file.ts";
import { callPerl } from "./errors.ts";
import { xml } from "./library.ts";
import { bytesOf, decode, isKnownEncoding } from "./strings.ts";

const READ_SIZE = 1 << 16;
/** What the real library asks of an input callback at a time. */
const CALLBACK_READ_SIZE = 4000;

export const readers: {
  /** Whether XML::LibXML::InputCallback is to be asked. */
  hasCallbacks: boolean;
  /** The sub of `externalEntityLoader`, which replaces all other ways. */
  entityLoader: Value;
  /** Where a catalog says that something is. */
  locate: (url: string, publicId: string | undefined) => string | undefined;
} = { hasCallbacks: false, entityLoader: undefined, locate: () => undefined };

export function readHandle(handle: Value): string {
  const isObject = handle instanceof Referent && handle.stash !== undefined;
  let bytes = "";
  for (const buffer = myScalar(); ;) {
    const args = [handle, buffer, READ_SIZE];
    const count = isObject ? callMethodNamed("read", args, SCALAR) : callPerl("__read", args);
    if (count === undefined) fail("read error");
    if (num(count) === 0) return bytes;
    const piece = bytesOf(buffer.get());
    if (piece.length !== num(count))
      fail("Read more bytes than requested. Do you use an encoding-related PerlIO layer?");
    bytes += piece;
  }
}

function readThroughCallbacks(url: string): string | undefined {
  if (!readers.hasCallbacks || !truthy(callPerl("InputCallback::_callback_match", [url])))
    return undefined;
  const handle = keep(callPerl("InputCallback::_callback_open", [url]));
  let bytes = "";
  for (
    let piece;
    (piece = bytesOf(
      callPerl("InputCallback::_callback_read", [handle, CALLBACK_READ_SIZE]) ?? "",
    ));
  )
    bytes += piece;
  callPerl("InputCallback::_callback_close", [handle]);
  return bytes;
}

export function readFile(url: string): string | undefined {
  const path = url
    .replace(/^file:(?:\/\/(?:localhost)?)?(?=\/)/i, "")
    .replace(/^\/(?=[A-Za-z]:)/, "");
  const unescaped = path.replace(/%([\da-f]{2})/gi, (_, code) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  return readWholeFile(path) ?? readWholeFile(unescaped);
}

/** The URL is bytes. `handler` is a parser's `ext_ent_handler`. Nothing is fetched from a network. */
export function readResource(url: string, publicId?: string, handler?: Value): string | undefined {
  const loader = readers.entityLoader ?? handler;
  if (truthy(loader)) return bytesOf(callRef(loader, [url, publicId ?? ""], SCALAR) ?? "");
  const read = (place: string | undefined): string | undefined =>
    place === undefined ? undefined : (readThroughCallbacks(place) ?? readFile(place));
  return read(url) ?? read(readers.locate(url, publicId));
}

const DECLARED_ENCODING = /^(<\?xml[^>]*?\sencoding\s*=\s*["'])([\w.-]+)/;
const BUILT_IN = /^(?:utf-?(?:8|16(?:[lb]e)?)|(?:us-)?ascii|iso-8859-\d+|windows-1252)$/i;

/** Makes UTF-8 of a document in an encoding that the build lacks, and gives the name that it had. */
export function inKnownEncoding(bytes: string): [bytes: string, declared?: string] {
  const declared = DECLARED_ENCODING.exec(bytes.slice(0, 200))?.[2];
  if (declared === undefined || BUILT_IN.test(declared) || !isKnownEncoding(declared))
    return [bytes];
  return [encodeUtf8(decode(declared, bytes)).replace(DECLARED_ENCODING, "$1UTF-8"), declared];
}

/** For XInclude and for the parts of schemas, which have no parser of ours. */
export function registerInput(): void {
  const open = new Map<number, string>();
  let lastId = 0;
  const start = (url: Pointer): number => {
    const bytes = readResource(xml.octets(url));
    if (bytes === undefined) return 0;
    open.set(++lastId, inKnownEncoding(bytes)[0]);
    return lastId;
  };
  const read = (id: number, target: Pointer, length: number): number => {
    const piece = open.get(id)!.slice(0, length);
    open.set(id, open.get(id)!.slice(length));
    copyBytes(piece, xml.bytes, target);
    return piece.length;
  };
  const handlers = [(_url: Pointer) => 1, start, read, (id: number) => !open.delete(id)];
  xml.call.xmlRegisterInputCallbacks(...handlers.map((handler) => xml.callback(handler, true)));
}

/** Resolves a relative reference. The base may be a plain path. */
export function resolveUri(reference: string, base: string | undefined): string {
  if (base === undefined || /^[a-z][\w+.-]*:/i.test(reference)) return reference;
  const [, scheme = "", authority = "", path] = /^([a-z][\w+.-]+:)?(\/\/[^/?#]*)?([^?#]*)/i.exec(
    base,
  )!;
  if (reference === "") return base;
  if (reference.startsWith("//")) return scheme + reference;
  if (reference.startsWith("/")) return scheme + authority + reference;
  if (/^[?#]/.test(reference)) return scheme + authority + path + reference;
  const parts: string[] = [];
  for (const part of ((path || (authority && "/")).replace(/[^/]*$/, "") + reference).split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== ".." && parts.at(-1) !== "")
      parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return scheme + authority + parts.join("/");
}
