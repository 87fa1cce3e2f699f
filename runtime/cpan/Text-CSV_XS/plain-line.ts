// A short way through the usual record: one whole line, in the syntax of RFC 4180. It changes nothing
// and reports nothing, so whatever it does not recognise can go to the Reader.
import { decodeUtf8, Text, type Value } from "../../core/index.ts";
import { type Attributes, BINARY, ORDINARY, SPECIAL } from "./attributes.ts";

function valueOf(chars: string, isText: boolean): Value {
  const decoded = isText ? chars : decodeUtf8(chars);
  return decoded === undefined ? chars : new Text(decoded);
}

/** The fields of `line` up to `end`, where its line ending starts. `line` holds characters if `isText`. */
export function splitPlainLine(
  attributes: Attributes,
  line: string,
  end: number,
  isText: boolean,
): Value[] | undefined {
  const { kinds, blank_is_undef, empty_is_undef } = attributes;
  const sep = attributes.sep.charCodeAt(0);
  const quote = attributes.quote.charCodeAt(0);
  const values: Value[] = [];
  for (let at = 0; ; at++) {
    const isQuoted = at < end && line.charCodeAt(at) === quote;
    const table = isQuoted ? kinds.quoted : kinds.unquoted;
    let start = isQuoted ? ++at : at;
    let head = "";
    let seen = ORDINARY;
    for (; at < end; at++) {
      const code = line.charCodeAt(at);
      const kind = code > 255 ? BINARY : table[code];
      if (kind !== SPECIAL) {
        seen |= kind;
        continue;
      }
      if (!isQuoted || code !== quote || at + 1 === end || line.charCodeAt(at + 1) !== quote) break;
      head += line.slice(start, at++);
      start = at;
      if (isText) seen |= BINARY;
    }
    const chars = head + line.slice(start, at);
    if (isQuoted && (at === end || line.charCodeAt(at++) !== quote)) return undefined;
    if (seen === BINARY) {
      if (!isText && !attributes.binary) return undefined;
      values.push(valueOf(chars, isText));
    } else {
      const isUndefined = chars === "" && (empty_is_undef || (blank_is_undef && !isQuoted));
      values.push(isUndefined ? undefined : chars);
    }
    if (at === end) return values.slice();
    if (line.charCodeAt(at) !== sep) return undefined;
  }
}
