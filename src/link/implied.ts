// What a unit needs without saying so.
import { moduleFile } from "./program.ts";
import { ANY_SUB, type Scan } from "./scan.ts";
import {
  canonicalName,
  LIBRARY_TABLE_FOLDER,
  LIBRARY_TABLES,
} from "../../runtime/modules/Encode/names.ts";
import type { ParsedFile } from "./session.ts";

/** The methods of IO::File, which perl loads when one is first called on a handle. */
const HANDLE_METHODS = new Set(
  `autoflush binmode blocking clearerr close eof error fcntl fdopen fileno flush format_formfeed
  format_line_break_characters format_lines_left format_lines_per_page format_name format_page_number
  format_top_name format_write formline getc getline getlines getpos gets input_line_number
  input_record_separator ioctl new_from_fd new_tmpfile open opened output_field_separator
  output_record_separator print printf printflush read say seek setpos stat sync sysread sysseek
  syswrite tell truncate ungetc untaint write ${ANY_SUB}`.split(/\s+/),
);

/** A layer that is not UTF-8, or whose name is still to be filled in. */
const ENCODING_LAYER = /encoding\((?!utf-?8(?:-strict)?\))/i;

/** The encodings that Encode loads from Perl's library when they are first named. */
const LIBRARY_ENCODINGS = {
  "Encode/MIME/Header.pm": /^MIME-(?:Header|B|Q)$/i,
  "Encode/CN/HZ.pm": /^hz(?:-gb-2312)?$|encoding\(hz\)/i,
  "Encode/KR/2022_KR.pm": /\biso-2022-kr\b/i,
  "Encode/GSM0338.pm": /\bgsm0338\b/i,
  "Encode/JP/JIS7.pm": /\b(?:7bit-jis|iso-2022-jp)\b/i,
  "Encode/Unicode/UTF7.pm": /^UTF-?7$|encoding\(UTF-?7\)/i,
};

/** A pattern in an import list that the native Exporter may leave to Perl's own. */
const IMPORT_PATTERN = /^!?\/.*[\\[({].*\/$/;

/** See runtime/native/first-call.ts. */
const LOADED_AT_FIRST_CALL = ["File::Basename", "Symbol"];

export function impliedModules({ globals, methods, strings }: Scan): string[] {
  const names: string[] = [];
  if ([...methods].some((name) => HANDLE_METHODS.has(name))) names.push("IO/File.pm");
  if ([...strings].some((string) => ENCODING_LAYER.test(string))) names.push("Encode.pm");
  if (methods.has("import") && [...strings].some((string) => IMPORT_PATTERN.test(string)))
    names.push("Exporter/Heavy.pm");
  for (const module of LOADED_AT_FIRST_CALL)
    if ([...globals].some((name) => name.startsWith(`&${module}::`)))
      names.push(moduleFile(module));
  if ([...globals].some((name) => name.startsWith("&Win32::"))) names.push("Win32CORE.pm");
  if ([...strings].some((string) => /\bvia\(/.test(string))) names.push("PerlIO/via.pm");
  for (const [name, encoding] of Object.entries(LIBRARY_ENCODINGS))
    if ([...strings].some((string) => encoding.test(string))) names.push(name);
  return names;
}

/** The files of the library that hold the encodings which it names, if it can be using Encode. */
export function impliedEncodingTables({ globals, strings }: Scan): string[] {
  const callsEncode = [...globals].some((name) =>
    /::(?:encode|decode|from_to|find_encoding)$/.test(name),
  );
  const named = [...strings].flatMap(
    (string) =>
      /encoding\(([\w-]+)\)/.exec(string)?.[1] ??
      (callsEncode && /^[\w-]{3,24}$/.test(string) ? string : []),
  );
  const wanted = new Set(named.map((name) => canonicalName(name).toLowerCase()));
  return LIBRARY_TABLES.filter((name) => wanted.has(name.toLowerCase())).map(
    (name) => `${LIBRARY_TABLE_FOLDER}/${name}.json`,
  );
}

/** The modules that its strings, or its DATA, may load when evaluated. */
export function mentionedModules({ scan, text }: ParsedFile): string[] {
  const data = scan.dataOffset === undefined ? [] : [text.slice(scan.dataOffset)];
  const texts = scan.needs.compiler ? [...scan.strings, ...data] : [];
  const inCode = /(?:^|[;{])\s*(?:use|no|require)\s+([A-Za-z][\w:]*)/gm;
  const used = texts.flatMap((each) => Array.from(each.matchAll(inCode), ([, name]) => name));
  const commands = startsPerl(scan) ? [...scan.strings] : [];
  const bySwitch = commands.flatMap((each) =>
    Array.from(each.matchAll(/(?:^|\s)-[Mm]([A-Za-z][\w:]*)/g), ([, name]) => name),
  );
  return [...new Set([...used, ...bySwitch])].map(moduleFile);
}

/** Whether it asks for the name of the interpreter, and so may start that. */
export function startsPerl({ globals, strings }: Scan): boolean {
  return globals.has("$main::\x18") || strings.has("perlpath");
}

/** These call no sub by its name. */
const SELF_CONTAINED = /^(?:strict|warnings|feature|integer|utf8|vars)\.pm$/;

const BUILTIN_PACKAGE =
  /\b(?:UNIVERSAL|Internals|DynaLoader|PerlIO|CORE|utf8|re|mro|version|builtin|constant)(?:::|$)|\bSIG$|::$|\x16|\x08OOK/;

export function reachesBuiltinPackages(scans: readonly Scan[], natives: Set<string>): boolean {
  const namesOne = (names: Set<string>): boolean =>
    [...names].some((name) => BUILTIN_PACKAGE.test(name));
  return (
    [...natives].some((name) => !SELF_CONTAINED.test(name)) ||
    scans.some(
      ({ methods, globals, strings }) => methods.size > 0 || namesOne(globals) || namesOne(strings),
    )
  );
}
