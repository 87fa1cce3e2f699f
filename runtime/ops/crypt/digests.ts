// The forms of `crypt` that are built on MD5 ("$1$"), SHA-256 ("$5$") and SHA-512 ("$6$").
import type { DigestAlgorithm } from "../digest/algorithm.ts";
import { Hasher } from "../digest/hasher.ts";
import { MD5 } from "../digest/md5.ts";
import { shaAlgorithms } from "../digest/sha.ts";
import { ALPHABET } from "./alphabet.ts";

type Digest = (bytes: string) => string;

function digestWith(algorithm: DigestAlgorithm): Digest {
  return (bytes) => new Hasher(algorithm).add(bytes).finish();
}

/** The bytes, repeated and cut to a length. */
function stretched(bytes: string, length: number): string {
  return "".padEnd(length, bytes);
}

/** One of two strings for each bit of a number, lowest first. */
function byBits(number: number, ifSet: string, ifClear: string): string {
  let bytes = "";
  for (let rest = number; rest > 0; rest >>= 1) bytes += rest & 1 ? ifSet : ifClear;
  return bytes;
}

function stir(
  digest: Digest,
  start: string,
  password: string,
  salt: string,
  rounds: number,
): string {
  let hash = start;
  for (let round = 0; round < rounds; round++) {
    const middle = (round % 3 === 0 ? "" : salt) + (round % 7 === 0 ? "" : password);
    hash = digest(round % 2 === 0 ? hash + middle + password : password + middle + hash);
  }
  return hash;
}

/** Each group lists the places of up to three bytes, most significant first. */
function encode(hash: string, groups: readonly (readonly number[])[]): string {
  let text = "";
  for (const group of groups) {
    const bits = group.reduce((all, at) => (all << 8) | hash.charCodeAt(at), 0);
    for (let digit = 0; digit <= group.length; digit++)
      text += ALPHABET[(bits >> (digit * 6)) & 63];
  }
  return text;
}

export function md5Crypt(password: string, salt: string): string {
  const digest = digestWith(MD5);
  const filler = stretched(digest(password + salt + password), password.length);
  const start = digest(
    `${password}$1$${salt}${filler}${byBits(password.length, "\0", password[0])}`,
  );
  const groups = [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]];
  return encode(stir(digest, start, password, salt, 1000), groups);
}

/** Each group takes a byte from each third of the hash, turned one place further than the last. */
function shaGroups(bits: 256 | 512): number[][] {
  const third = bits === 256 ? 10 : 21;
  const turn = bits === 256 ? 2 : 1;
  const groups = Array.from({ length: third }, (_, index) =>
    [0, 1, 2].map((place) => index + third * ((place + index * turn) % 3)),
  );
  return [...groups, bits === 256 ? [31, 30] : [63]];
}

export function shaCrypt(bits: 256 | 512, password: string, salt: string, rounds: number): string {
  const digest = digestWith(shaAlgorithms().get(bits)!);
  const { length } = password;
  const other = digest(password + salt + password);
  const start = digest(
    password + salt + stretched(other, length) + byBits(length, other, password),
  );
  const maskedPassword = stretched(digest(password.repeat(length)), length);
  const maskedSalt = stretched(digest(salt.repeat(16 + start.charCodeAt(0))), salt.length);
  return encode(stir(digest, start, maskedPassword, maskedSalt, rounds), shaGroups(bits));
}
