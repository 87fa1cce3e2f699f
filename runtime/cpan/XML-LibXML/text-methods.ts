// The methods of text, comments and CDATA sections, and the conversions of XML::LibXML::Common.
import {
  advanceCharacters,
  countCharacters,
  fail,
  type Frame,
  integer,
  stringify,
  text,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { defineAll, defineNodeMethods } from "./define.ts";
import { setValue } from "./editing.ts";
import { handleFor, nowhere, orphan } from "./handles.ts";
import { TYPE } from "./library.ts";
import { newCharacters, newFragment, textOf } from "./nodes.ts";
import { charsIn, decode, encode, isKnownEncoding, isUtf8 } from "./strings.ts";

/** The text before, within and after a range of characters. */
function split(node: Pointer, offset: number, length: number): string[] {
  const { chars } = textOf(node);
  const start = advanceCharacters(chars, 0, offset);
  const end = advanceCharacters(chars, start, length);
  return [chars.slice(0, start), chars.slice(start, end), chars.slice(end)];
}

function splice(node: Pointer, offset: number, length: number, chars: string): void {
  const [before, , after] = split(node, offset, length);
  if (offset >= 0) setValue(node, before + chars + after);
}

function substring(node: Pointer, args: Frame): Value {
  const [offset, length] = [integer(args.get(1)), integer(args.get(2))];
  const isInside = offset >= 0 && length >= 0 && offset <= countCharacters(textOf(node).chars);
  return isInside ? text(split(node, offset, length)[1]) : undefined;
}

function replaceData(node: Pointer, args: Frame): void {
  const [offset, chars] = [integer(args.get(1)), charsIn(args.get(3), node)];
  if (chars !== "" && offset < textOf(node).length)
    splice(node, offset, integer(args.get(2)), chars);
}

function encodingIn(args: Frame): string {
  const encoding = charsIn(args.get(0)) || "UTF-8";
  return isKnownEncoding(encoding) ? encoding : fail("cannot encode string");
}

function toCharacters(args: Frame): Value {
  if (args.get(1) === undefined) return undefined;
  const string = stringify(args.get(1));
  return typeof string !== "string" || string === ""
    ? string
    : text(decode(encodingIn(args), string));
}

function fromCharacters(args: Frame): Value {
  if (args.get(1) === undefined) return undefined;
  const string = stringify(args.get(1));
  if (typeof string === "string") return string === "" ? "" : fail("string is not utf8!!");
  const encoding = encodingIn(args);
  if (isUtf8(encoding)) return string;
  return encode(encoding, string.chars);
}

export function defineText(): void {
  const maker = (type: number) => (args: Frame) =>
    handleFor(orphan(newCharacters(type, nowhere(), charsIn(args.get(1)))));
  defineAll("Text", {
    "new(CLASS, content)": maker(TYPE.text),
    "Comment::new(CLASS, content)": maker(TYPE.comment),
    "CDATASection::new(CLASS, content)": maker(TYPE.cdata),
    "DocumentFragment::new(CLASS)": () => handleFor(orphan(newFragment(nowhere()))),
    "Common::encodeToUTF8(encoding, string)": toCharacters,
    "Common::decodeFromUTF8(encoding, string)": fromCharacters,
  });
  defineNodeMethods("Text", {
    "substringData(self, offset, length)": substring,
    "void setData Attr::setValue PI::_setData(self, value)": (node, args) =>
      setValue(node, charsIn(args.get(1), node)),
    "void appendData(self, value)": (node, args) =>
      setValue(node, textOf(node).chars + charsIn(args.get(1), node)),
    "void insertData(self, offset, value)": (node, args) =>
      splice(node, integer(args.get(1)), 0, charsIn(args.get(2), node)),
    "void deleteData(self, offset, length)": (node, args) =>
      splice(node, integer(args.get(1)), integer(args.get(2)), ""),
    "void replaceData(self, offset, length, value)": replaceData,
  });
}
