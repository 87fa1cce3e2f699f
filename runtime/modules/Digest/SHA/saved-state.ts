// The text in which Digest::SHA saves a running hash.
import { hexDigits } from "../../../native/octets.ts";
import type { DigestAlgorithm } from "../../../ops/digest/algorithm.ts";
import { Hasher } from "../../../ops/digest/hasher.ts";
import { asHex } from "../interface.ts";

/** "sha512-256" is 512256. */
export function shaNumber(algorithm: DigestAlgorithm): number {
  return Number(algorithm.name.replace(/\D/g, ""));
}

export function describeState(hasher: Hasher): string {
  const { algorithm, block, bitCount, bitsInBlock } = hasher.settle();
  const wordDigits = algorithm.blockBytes / 8;
  const state = asHex(hasher.stateOctets()).padEnd(wordDigits * 8, "0");
  return [
    `alg:${shaNumber(algorithm)}`,
    `H:${state.match(new RegExp(`.{${wordDigits}}`, "g"))!.join(":")}`,
    `block:${Array.from(block, (byte) => hexDigits(byte, 2)).join(":")}`,
    `blockcnt:${bitsInBlock}`,
    "lenhh:0\nlenhl:0",
    `lenlh:${Math.floor(bitCount / 2 ** 32)}`,
    `lenll:${bitCount % 2 ** 32}\n`,
  ].join("\n");
}

export function parseState(
  text: string,
  algorithms: ReadonlyMap<number, DigestAlgorithm>,
): Hasher | undefined {
  const fields = new Map<string, string[]>();
  for (const line of text.split("\n")) {
    const [name, ...values] = line.trim().split(/[:\s]+/);
    fields.set(name, values);
  }
  const numberIn = (name: string): number => Number(fields.get(name)?.[0]);
  const algorithm = algorithms.get(numberIn("alg"));
  const words = fields.get("H");
  const block = fields.get("block");
  if (algorithm === undefined || words?.length !== 8 || block?.length !== algorithm.blockBytes)
    return undefined;
  const hasher = new Hasher(algorithm);
  const digits = words.map((word) => word.padStart(algorithm.blockBytes / 8, "0")).join("");
  hasher.state = hasher.state.map((_, at) => parseInt(digits.slice(at * 8, at * 8 + 8), 16));
  hasher.block.set(block.map((byte) => parseInt(byte, 16)));
  hasher.bitCount = numberIn("lenlh") * 2 ** 32 + numberIn("lenll");
  return hasher.bitsInBlock === numberIn("blockcnt") ? hasher : undefined;
}
