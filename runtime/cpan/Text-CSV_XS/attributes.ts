// An object's attributes, in the form that reading and writing need. The module's Perl keeps them in
// its hash, and reports each change by a number.
import {
  Code,
  decodeUtf8,
  Dual,
  encodeUtf8,
  field,
  integer,
  isAscii,
  PerlArray,
  PerlHash,
  str,
  stringify,
  Text,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import { words } from "../../native/constant-lists.ts";

export const loaded = {
  version: 0,
  /** From 1.51, comments and empty rows at the end make no record, and `strict` counts otherwise. */
  get isRecent(): boolean {
    return this.version >= 1.51;
  },
};

const FLAGS = `binary decode_utf8 allow_loose_escapes allow_loose_quotes allow_unquoted_escape
  allow_whitespace always_quote quote_empty quote_space escape_null quote_binary strict
  blank_is_undef empty_is_undef verbatim`;
const NUMBERS =
  "auto_diag diag_verbose formula keep_meta_info skip_empty_rows strict_eol _is_bound";

const IDS_BEFORE_1_58 = `0=quote_char 1=escape_char 2=sep_char 3=binary 4=keep_meta_info 5=always_quote
  6=allow_loose_quotes 7=allow_loose_escapes 8=allow_unquoted_escape 9=allow_whitespace 10=blank_is_undef
  11=eol 15=quote 22=verbatim 23=empty_is_undef 24=auto_diag 25=quote_space 26=_is_bound 30=_has_ahead
  31=escape_null 32=quote_binary 33=diag_verbose 34=has_error_input 35=decode_utf8 36=_has_hooks
  37=quote_empty 38=formula 39=sep 42=strict 43=skip_empty_rows 46=undef_str 54=comment_str 62=types`;
const IDS = `0=quote_char 1=escape_char 2=sep_char 4=always_quote 5=quote_empty 6=quote_space
  7=quote_binary 8=allow_loose_quotes 9=allow_loose_escapes 10=allow_unquoted_escape 11=allow_whitespace
  12=blank_is_undef 13=empty_is_undef 14=auto_diag 15=diag_verbose 16=escape_null 18=formula
  20=has_error_input 21=decode_utf8 23=verbatim 24=strict_eol 28=strict 29=skip_empty_rows 30=binary
  31=keep_meta_info 32=_has_hooks 33=_has_ahead 44=_is_bound 92=types 100=eol 116=sep 132=quote
  148=undef_str 156=comment_str`;

const CACHE = /* @__PURE__ */ field("_CACHE");

let namesById: Readonly<Record<number, string>> | undefined;

export const AFTER_PARSE = 2;
export const BEFORE_PRINT = 4;

/** What a byte is to the parser. */
export const ORDINARY = 0;
export const BINARY = 1;
export const SPECIAL = 2;

export function isBinary(byte: number): boolean {
  return (byte < 32 && byte !== 9) || byte >= 127;
}

/** The bytes that perl would hold for a value. */
export function bytesOf(value: Value): string {
  const string = stringify(value);
  return typeof string === "string" ? string : encodeUtf8(string.chars);
}

export function callbackOf(self: PerlHash, name: string): Code | undefined {
  const callbacks = self.get("callbacks");
  const callback = callbacks instanceof PerlHash ? callbacks.get(name) : undefined;
  return callback instanceof Code ? callback : undefined;
}

/** The kinds of byte for one set of attributes. */
export interface ByteKinds {
  readonly quoted: Uint8Array;
  readonly unquoted: Uint8Array;
  /** Whether a separator or quote of several bytes makes every line text. */
  readonly impliesText: boolean;
  /** Whether the attributes are ones that plain-line.ts knows. */
  readonly isPlain: boolean;
}

/** It is kept in the object's hash, as `_CACHE`. Strings are bytes, and an empty one is unset. */
export class Attributes extends Dual {
  readonly self: PerlHash;
  sep = ",";
  quote = '"';
  escape_char = '"';
  eol = "";
  undef_str = "";
  comment_str = "";
  types = "";
  binary = 0;
  decode_utf8 = 0;
  allow_loose_escapes = 0;
  allow_loose_quotes = 0;
  allow_unquoted_escape = 0;
  allow_whitespace = 0;
  always_quote = 0;
  quote_empty = 0;
  quote_space = 1;
  escape_null = 1;
  quote_binary = 1;
  strict = 0;
  blank_is_undef = 0;
  empty_is_undef = 0;
  verbatim = 0;
  auto_diag = 0;
  diag_verbose = 0;
  formula = 0;
  keep_meta_info = 0;
  skip_empty_rows = 0;
  strict_eol = 0;
  has_error_input = 0;
  _is_bound = 0;
  _has_ahead = 0;
  _has_hooks = 0;
  undefIsText = false;
  recordNumber = 0;
  /** How many fields `strict` wants, or 0 until it knows. */
  expectedFields = 0;
  /** The line ending that `strict_eol` wants, or "" until it knows. */
  ending = "";
  hasWarnedOfEnding = false;
  private knownKinds: ByteKinds | undefined = undefined;

  constructor(self: PerlHash) {
    super(0, "");
    this.self = self;
    for (const name of words(FLAGS))
      if (self.exists(name)) this.set(name, Number(truthy(self.get(name))));
    for (const name of words(NUMBERS)) this.set(name, self.get(name));
    for (const name of ["sep_char", "quote_char", "escape_char"])
      if (self.exists(name)) this.set(name, self.get(name));
    for (const name of ["sep", "quote", "eol", "undef_str", "comment_str"])
      if (self.get(name) !== undefined) this.set(name, self.get(name));
    this.set("types", self.get("_types"));
    if (callbackOf(self, "after_parse")) this._has_hooks |= AFTER_PARSE;
    if (callbackOf(self, "before_print")) this._has_hooks |= BEFORE_PRINT;
    if (this.escape_char === "") this.escape_null = 0;
  }

  setById(id: number, value: Value): void {
    const names = (namesById ??= Object.fromEntries(
      words(loaded.version < 1.58 ? IDS_BEFORE_1_58 : IDS).map((pair) => pair.split("=")),
    ));
    if (id in names) this.set(names[id], value);
    else warnText(`Unknown cache index ${id} ignored\n`);
  }

  set(name: string, value: Value): void {
    const bytes = bytesOf(value);
    const single = bytes[0] === "\0" ? "" : bytes.slice(0, 1);
    this.knownKinds = undefined;
    switch (name) {
      case "sep_char":
        this.sep = single || "\0";
        break;
      case "quote_char":
        this.quote = single;
        break;
      case "escape_char":
        this.escape_char = single;
        break;
      case "sep":
      case "quote":
        this[name] = bytes || this[name].slice(0, 1);
        break;
      case "eol":
        this.eol = this.ending = bytes;
        this.hasWarnedOfEnding = false;
        break;
      case "undef_str":
        this.undefIsText = value instanceof Text;
        this.undef_str = bytes;
        break;
      case "comment_str":
      case "types":
        this[name] = bytes;
        break;
      default:
        Object.assign(this, { [name]: integer(value) });
    }
  }

  /** What `_cache_diag` lists. */
  describe(): [name: string, value: string | number][] {
    const { sep, quote, eol } = this;
    const numbers = words(`${FLAGS} auto_diag diag_verbose formula skip_empty_rows keep_meta_info`);
    const length = (mark: string): number => (mark.length > 1 ? mark.length : 0);
    return Object.entries({
      quote_char: quote.slice(0, 1),
      escape_char: this.escape_char,
      sep_char: sep[0],
      ...Object.fromEntries(numbers.map((name) => [name, Number(this[name as keyof this])])),
      has_error_input: this.has_error_input,
      has_ahead: this._has_ahead,
      has_hooks: this._has_hooks,
      eol_is_cr: Number(eol === "\r"),
      eol_len: eol.length,
      eol,
      sep_len: length(sep),
      ...(length(sep) > 0 && { sep }),
      quo_len: length(quote),
      ...(length(quote) > 0 && { quote }),
      types: this.types,
    });
  }

  /** Whether lines are read up to `eol`, rather than left to `$/`. */
  get hasOwnEnding(): boolean {
    const { eol } = this;
    return eol !== "" && (this.verbatim > 0 || (eol !== "\n" && eol !== "\r"));
  }

  get boundColumns(): PerlArray | undefined {
    const columns = this._is_bound > 0 ? this.self.get("_BOUND_COLUMNS") : undefined;
    return columns instanceof PerlArray ? columns : undefined;
  }

  columnName(index: number): string | undefined {
    const names = this.self.get("_COLUMN_NAMES");
    const name = names instanceof PerlArray ? names.get(index) : undefined;
    return name === undefined ? undefined : str(name);
  }

  get kinds(): ByteKinds {
    return (this.knownKinds ??= this.classifyBytes());
  }

  private classifyBytes(): ByteKinds {
    const quoted = new Uint8Array(256).fill(BINARY).fill(ORDINARY, 32, 127);
    quoted[9] = ORDINARY;
    for (const mark of ["\n", "\r", this.quote, this.escape_char, this.eol])
      if (mark !== "") quoted[mark.charCodeAt(0)] = SPECIAL;
    const unquoted = quoted.slice();
    const first = this.sep.charCodeAt(0);
    unquoted[first] = SPECIAL;
    if (this.sep.length > 1 || isBinary(first)) quoted[first] = SPECIAL;
    const impliesText = [this.sep, this.quote].some(
      (mark) => mark.length > 1 && (isAscii(mark) || decodeUtf8(mark) !== undefined),
    );
    const isPlain =
      /^[\t -~][ -~]$/.test(this.sep + this.quote) &&
      this.escape_char === this.quote &&
      /^(\r?\n)?$/.test(this.eol) &&
      this.decode_utf8 > 0 &&
      !(this.allow_whitespace || this.verbatim || this.formula || this.keep_meta_info);
    return { quoted, unquoted, impliesText, isPlain };
  }
}

/** Undefined until the object has been used. A copy of an object has not been. */
export function knownAttributes(self: PerlHash): Attributes | undefined {
  const cache = CACHE.in(self);
  return cache instanceof Attributes && cache.self === self ? cache : undefined;
}

export function attributesOf(self: PerlHash): Attributes {
  return knownAttributes(self) ?? self.set("_CACHE", new Attributes(self));
}
