// An argspec, such as "self, tagname, attr", says what a handler is given.
import {
  charsOf,
  countCharacters,
  decodeUtf8,
  encodeUtf8,
  fail,
  newArray,
  newHash,
  type PerlHash,
  type PerlString,
  text,
  type Value,
} from "../../core/index.ts";
import { decodeEntities } from "./entities.ts";
import { type EventName, lowerCase, type Options } from "./options.ts";

export interface Place {
  offset: number;
  /** 0 while lines are not counted. */
  line: number;
  column: number;
}

export interface Event extends Place {
  name: EventName;
  source: string;
  /** Whether the source has perl's UTF-8 flag. */
  isText: boolean;
  start: number;
  end: number;
  /** In characters. */
  length: number;
  tokens: readonly number[];
  isCdata: boolean;
}

/** What arguments are made of, beside the event. */
export interface Surroundings {
  readonly options: Options;
  readonly entities: PerlHash;
  readonly self: Value;
  /** Holds the value of an attribute that has none, if the program has chosen one. */
  readonly booleanValue: [Value] | undefined;
  takeSkippedText(): Value;
}

type Argument = (event: Event, parser: Surroundings, list: Value[]) => unknown;

export interface Argspec {
  /** The names that it mentions, in order. A literal is "". */
  names: string[];
  arguments: Argument[];
  /** For `@{...}`. */
  isFlat: boolean;
}

function flagged({ isText }: Event, chars: string): PerlString {
  return isText ? text(chars) : chars;
}

function token({ source, tokens }: Event, index: number): string {
  return source.slice(tokens[index], tokens[index + 1]);
}

export function nameAt(event: Event, index: number, options: Options): string {
  const name = token(event, index);
  return options.xml_mode || options.case_sensitive ? name : lowerCase(name);
}

function decoded(event: Event, parser: Surroundings, chars: string, isProse: boolean): PerlString {
  if (!parser.options.utf8_mode)
    return decodeEntities(flagged(event, chars), parser.entities, isProse);
  const characters = text(decodeUtf8(chars) ?? chars);
  return encodeUtf8(charsOf(decodeEntities(characters, parser.entities, isProse)));
}

function attributeValue(event: Event, parser: Surroundings, index: number): Value {
  const { source, tokens } = event;
  const start = tokens[index + 2];
  const end = tokens[index + 3];
  if (start < 0)
    return parser.booleanValue ? parser.booleanValue[0] : flagged(event, token(event, index));
  const first = source[start];
  const isQuoted = first === '"' || first === "'" || (first === "`" && parser.options.backquote);
  const chars = isQuoted ? source.slice(start + 1, end - 1) : source.slice(start, end);
  return parser.options.attr_encoded ? flagged(event, chars) : decoded(event, parser, chars, false);
}

/** Of two attributes with one name, the first counts. */
function attributes(event: Event, parser: Surroundings): Value {
  if (event.name !== "start") return undefined;
  const hash = newHash();
  for (let index = 2; index < event.tokens.length; index += 4) {
    const name = flagged(event, nameAt(event, index, parser.options));
    if (index === 2 || !hash.exists(name)) hash.set(name, attributeValue(event, parser, index));
  }
  return hash;
}

function attributeNames(event: Event, { options }: Surroundings): Value {
  if (event.name !== "start") return undefined;
  const names: Value[] = [];
  for (let index = 2; index < event.tokens.length; index += 4)
    names.push(flagged(event, nameAt(event, index, options)));
  return newArray(names);
}

function allTokens(event: Event, { booleanValue }: Surroundings): Value {
  if (event.tokens.length === 0) return undefined;
  const tokens: Value[] = [];
  for (let index = 0; index < event.tokens.length; index += 2) {
    if (event.tokens[index] >= 0) tokens.push(flagged(event, token(event, index)));
    else tokens.push(booleanValue ? booleanValue[0] : tokens.at(-1));
  }
  return newArray(tokens);
}

/** An end tag that the parser has made up has no positions. */
function tokenPositions({ source, start, tokens }: Event): Value {
  if (tokens.length === 0 || tokens[0] < start) return undefined;
  const positions = tokens.map((at, index) =>
    at < 0 ? 0 : countCharacters(source.slice(index % 2 === 0 ? start : tokens[index - 1], at)),
  );
  return newArray(positions);
}

const TAG_PREFIXES: Partial<Record<EventName, string>> = {
  declaration: "!",
  comment: "#",
  end: "/",
  process: "?",
};

function tagName(event: Event, { options }: Surroundings, prefix: string): Value {
  return event.tokens.length === 0 ? undefined : flagged(event, prefix + nameAt(event, 0, options));
}

function decodedText(event: Event, parser: Surroundings): Value {
  if (event.name !== "text") return undefined;
  const chars = event.source.slice(event.start, event.end);
  return event.isCdata ? flagged(event, chars) : decoded(event, parser, chars, true);
}

const ARGUMENTS: Record<string, Argument> = {
  self: (_, parser, list) => list.push(parser.self),
  tokens: (event, parser, list) => list.push(allTokens(event, parser)),
  tokenpos: (event, _, list) => list.push(tokenPositions(event)),
  token0: (event, _, list) =>
    list.push(event.tokens.length === 0 ? undefined : flagged(event, token(event, 0))),
  tagname: (event, parser, list) => list.push(tagName(event, parser, "")),
  tag: (event, parser, list) => list.push(tagName(event, parser, TAG_PREFIXES[event.name] ?? "")),
  attr: (event, parser, list) => list.push(attributes(event, parser)),
  "@attr"(event, parser, list) {
    for (let index = 2; event.name === "start" && index < event.tokens.length; index += 4) {
      const name = flagged(event, nameAt(event, index, parser.options));
      list.push(name, attributeValue(event, parser, index));
    }
  },
  attrseq: (event, parser, list) => list.push(attributeNames(event, parser)),
  text: (event, _, list) => list.push(flagged(event, event.source.slice(event.start, event.end))),
  dtext: (event, parser, list) => list.push(decodedText(event, parser)),
  is_cdata: (event, _, list) => list.push(event.name === "text" ? event.isCdata : undefined),
  skipped_text: (_, parser, list) => list.push(parser.takeSkippedText()),
  offset: (event, _, list) => list.push(event.offset),
  offset_end: (event, _, list) => list.push(event.offset + event.length),
  length: (event, _, list) => list.push(event.length),
  line: (event, _, list) => list.push(event.line),
  column: (event, _, list) => list.push(event.column),
  event: (event, _, list) => list.push(event.name),
  undef: (_event, _parser, list) => list.push(undefined),
};

const LONGEST_LITERAL = 255;

export function parseArgspec(source: PerlString): Argspec {
  let rest = charsOf(source);
  /** Takes what the pattern matches, and the space after it. */
  const take = (pattern: RegExp): string | undefined => {
    const taken = pattern.exec(rest)?.[0];
    if (taken !== undefined) rest = rest.slice(taken.length).replace(/^[\t-\r ]+/, "");
    return taken;
  };
  take(/^/);
  const argspec: Argspec = { names: [], arguments: [], isFlat: take(/^@\s*\{/) !== undefined };
  while (rest !== "") {
    const name = take(/^[A-Za-z_:@][\w.:-]*/);
    if (name !== undefined && !Object.hasOwn(ARGUMENTS, name))
      fail(`Unrecognized identifier ${name} in argspec`);
    argspec.names.push(name ?? "");
    if (name !== undefined) {
      argspec.arguments.push(ARGUMENTS[name]);
    } else {
      if (!/^["']/.test(rest)) fail(`Bad argspec (${rest})`);
      const chars =
        take(/^(?:"[^"\\]*"|'[^'\\]*')/)?.slice(1, -1) ??
        fail(
          `${rest.includes("\\") ? "Backslash reserved for" : "Unterminated"} literal string in argspec`,
        );
      if (chars.length > LONGEST_LITERAL)
        fail(`Literal string is longer than ${LONGEST_LITERAL} chars in argspec`);
      const literal = typeof source === "string" ? chars : text(chars);
      argspec.arguments.push((_event, _parser, list) => list.push(literal));
    }
    if (argspec.isFlat && take(/^\}/) && rest !== "")
      fail(`Bad argspec: stuff after @{...} (${rest})`);
    if (rest !== "" && !take(/^,/)) fail("Missing comma separator in argspec");
  }
  return argspec;
}
