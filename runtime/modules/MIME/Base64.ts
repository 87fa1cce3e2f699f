// MIME::Base64.
import { type Frame, str, type Value } from "../../core/index.ts";
import { defineModule } from "../define.ts";
import { bufferClassFor, octetsOf } from "../../native/octets.ts";
import { systemBytes } from "../../os/errno.ts";

const LINE_LENGTH = 76;

function toBase64(octets: string): string {
  return bufferClassFor(octets.length)?.from(octets, "latin1").toString("base64") ?? btoa(octets);
}

function fromBase64(digits: string): string {
  return bufferClassFor(digits.length)?.from(digits, "base64").toString("latin1") ?? atob(digits);
}

function lineEnd(args: Frame): string {
  return str(args.get(1) ?? "\n");
}

function encode(args: Frame): string {
  const encoded = toBase64(octetsOf(args.get(0)));
  const end = lineEnd(args);
  if (end === "") return encoded;
  let lines = "";
  for (let at = 0; at < encoded.length; at += LINE_LENGTH)
    lines += encoded.slice(at, at + LINE_LENGTH) + end;
  return lines;
}

/** Other characters are ignored, and so is all that follows padding. */
function digitsOf(value: Value): string {
  const text = systemBytes(value, "subroutine entry");
  const digits = text.split("=", 1)[0].replace(/[^A-Za-z\d+/]+/g, "");
  return digits.length % 4 === 1 ? digits.slice(0, -1) : digits;
}

function decode(args: Frame): string {
  return fromBase64(digitsOf(args.get(0)));
}

function encodedLength(args: Frame): number {
  const digits = Math.ceil(octetsOf(args.get(0)).length / 3) * 4;
  return digits + Math.ceil(digits / LINE_LENGTH) * lineEnd(args).length;
}

export function install(): void {
  defineModule("MIME::Base64", {
    version: "3.16",
    export: ["encode_base64", "decode_base64"],
    exportOk: [
      "encode_base64url",
      "decode_base64url",
      "encoded_base64_length",
      "decoded_base64_length",
    ],
    subs: {
      encode_base64: { body: encode, prototype: "$;$" },
      encode: { body: encode, prototype: "$;$" },
      decode_base64: { body: decode, prototype: "$" },
      decode: { body: decode, prototype: "$" },
      encoded_base64_length: { body: encodedLength, prototype: "$;$" },
      decoded_base64_length: {
        body: (args) => Math.floor((digitsOf(args.get(0)).length * 3) / 4),
        prototype: "$",
      },
      encode_base64url: (args) =>
        toBase64(octetsOf(args.get(0)))
          .replace(/=+$/, "")
          .replaceAll("+", "-")
          .replaceAll("/", "_"),
      decode_base64url: (args) =>
        fromBase64(digitsOf(str(args.get(0)).replaceAll("-", "+").replaceAll("_", "/"))),
    },
  });
}
