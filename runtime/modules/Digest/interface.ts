// What the Digest modules share: the three forms of a digest, and the common methods.
import { type Frame, integer, str, type SubBody, type Value } from "../../core/index.ts";
import { octetsOf } from "../../native/octets.ts";
import type { Hasher } from "../../ops/digest/hasher.ts";

export type DigestForm = (digest: string) => string;

export function asHex(digest: string): string {
  const digits = "0123456789abcdef";
  const codes = new Array<number>(digest.length * 2);
  for (let at = 0; at < digest.length; at++) {
    codes[at * 2] = digits.charCodeAt(digest.charCodeAt(at) >> 4);
    codes[at * 2 + 1] = digits.charCodeAt(digest.charCodeAt(at) & 15);
  }
  return String.fromCharCode.apply(null, codes);
}

function asBase64(digest: string): string {
  return btoa(digest).replace(/=+$/, "");
}

/** By the suffix of the functions that give them. */
export const DIGEST_FORMS: readonly (readonly [string, DigestForm])[] = [
  ["", (digest: string): string => digest],
  ["_hex", asHex],
  ["_base64", asBase64],
];

export function joinOctets(values: readonly Value[]): string {
  let octets = "";
  for (const value of values) octets += octetsOf(value);
  return octets;
}

export function packBits(bits: string): string {
  return bits.replace(/[^]{1,8}/g, (byte) => String.fromCharCode(parseInt(byte.padEnd(8, "0"), 2)));
}

/** The arguments of `add_bits`: a string of ones and zeros, or bytes and a count. */
export function bitsFrom(args: Frame): [octets: string, count: number] {
  if (args.length > 2) {
    const octets = octetsOf(args.get(1));
    return [octets, Math.min(integer(args.get(2)), octets.length * 8)];
  }
  const bits = str(args.get(1));
  return [packBits(bits), bits.length];
}

/** `hasherOf` gives undefined, or dies, for what is not an object of the class. */
export function digestMethods(
  hasherOf: (object: Value) => Hasher | undefined,
): Record<string, SubBody> {
  const giving =
    (form: DigestForm): SubBody =>
    (args) => {
      const hasher = hasherOf(args.get(0));
      return hasher && form(hasher.finish());
    };
  return {
    add: (args) => hasherOf(args.get(0))?.add(joinOctets(args.values(1))) && args.get(0),
    digest: giving((digest) => digest),
    hexdigest: giving(asHex),
    b64digest: giving(asBase64),
    base64_padded_digest: giving((digest) => btoa(digest)),
  };
}
