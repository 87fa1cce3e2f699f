// MIME::QuotedPrint.
import { type Frame, str, truthy } from "../../core/index.ts";
import { defineModule } from "../define.ts";
import { escapeOctets, octetsOf } from "../../native/octets.ts";

const LINE_LENGTH = 76;

/** Breaks a line softly, never inside an escape. A hard line end leaves room for one more character. */
function fold(line: string, end: string, endsHard: boolean): string {
  let folded = "";
  let at = 0;
  while (line.length - at > (endsHard ? LINE_LENGTH : LINE_LENGTH - 1)) {
    let next = at + LINE_LENGTH - 1;
    if (line[next - 1] === "=") next -= 1;
    else if (line[next - 2] === "=") next -= 2;
    folded += `${line.slice(at, next)}=${end}`;
    at = next;
  }
  return folded + line.slice(at);
}

function escapeLine(line: string): string {
  let kept = line.length;
  while (line[kept - 1] === " " || line[kept - 1] === "\t") kept--;
  const escaped = line.slice(0, kept).replace(/[^\t -<>-~]+/g, (bytes) => escapeOctets(bytes, "="));
  return escaped + escapeOctets(line.slice(kept), "=");
}

function encode(args: Frame): string {
  const octets = octetsOf(args.get(0));
  const end = str(args.get(1) ?? "\n");
  const lines = octets.split("\n").map(escapeLine);
  if (end === "") return lines.join("=0A");
  const hardLines = truthy(args.get(2)) ? [lines.join("=0A")] : lines;
  const last = hardLines.pop()!;
  const complete = hardLines.map((line) => fold(line, end, true) + end).join("");
  return last === "" ? complete : `${complete}${fold(last, end, false)}=${end}`;
}

function decode(args: Frame): string {
  return octetsOf(args.get(0)).replace(
    /=([\dA-Fa-f]{2})|=[ \t]*\r?\n|[ \t]*\r?\n|[ \t]+/g,
    (found: string, hex: string | undefined) => {
      if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
      if (found[0] === "=") return "";
      return found.endsWith("\n") ? "\n" : found;
    },
  );
}

export function install(): void {
  defineModule("MIME::QuotedPrint", {
    version: "3.16",
    export: ["encode_qp", "decode_qp"],
    subs: {
      encode_qp: { body: encode, prototype: "$;$$" },
      encode: { body: encode, prototype: "$;$$" },
      decode_qp: { body: decode, prototype: "$" },
      decode: { body: decode, prototype: "$" },
    },
  });
}
