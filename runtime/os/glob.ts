// Expanding file name patterns, for `glob` and File::Glob.
import {
  callCode,
  findGlob,
  integer,
  iteratorOf,
  LIST,
  SCALAR,
  type Value,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { S_IFDIR, S_IFMT } from "../host/types.ts";
import { moduleHook } from "../core/module-hook.ts";
import { homeDirectory } from "./accounts.ts";
import { pathOf } from "./errno.ts";

export const GLOB_FLAGS = {
  GLOB_ERR: 0x4,
  GLOB_MARK: 0x8,
  GLOB_NOCHECK: 0x10,
  GLOB_NOSORT: 0x20,
  GLOB_ALTDIRFUNC: 0x40,
  GLOB_BRACE: 0x80,
  GLOB_NOMAGIC: 0x200,
  GLOB_QUOTE: 0x400,
  GLOB_TILDE: 0x800,
  GLOB_NOCASE: 0x1000,
  GLOB_ALPHASORT: 0x2000,
  GLOB_LIMIT: 0x4000,
  /** NOMAGIC, QUOTE, TILDE, BRACE and ALPHASORT */
  GLOB_CSH: 0x2e80,
} as const;

/** The patterns that the first group of braces stands for, each expanded in turn. */
function expandBraces(pattern: string): string[] {
  const marks: number[] = [];
  let depth = 0;
  for (const { 0: token, index } of pattern.matchAll(/\\[^]|\{\}|\[[^\]]+\]|[{},]/g)) {
    if (token === "{" && depth++ === 0) marks.push(index);
    else if (token === "," && depth === 1) marks.push(index);
    else if (token === "}" && depth > 0 && --depth === 0) {
      const [before, after] = [pattern.slice(0, marks[0]), pattern.slice(index + 1)];
      return marks.flatMap((mark, at) =>
        expandBraces(before + pattern.slice(mark + 1, marks[at + 1] ?? index) + after),
      );
    }
  }
  return [pattern];
}

const TOKEN = /\\[^]|\[!?[^][^\]]*\]|\*+|[^]/g;

function unquote(pattern: string): string {
  return pattern.replace(/\\([^])/g, "$1");
}

/** Stands for a backslash that separates names. No pattern has one of its own. */
const SEPARATOR = "\0";

/** On Windows a backslash quotes only what cannot be written otherwise. */
function withSeparators(pattern: string): string {
  return pattern
    .replace(/^\\\\(?!\\)/, SEPARATOR + SEPARATOR)
    .replace(/\\([[\]{}~-])|\\\\?/g, (whole, quoted?: string) => (quoted ? whole : SEPARATOR));
}

function literal(pattern: string): string {
  return unquote(pattern).replaceAll(SEPARATOR, "\\");
}

function isMagic(token: string): boolean {
  return /^(\?|\*|\[.)/s.test(token);
}

function literalSource(text: string): string {
  return text.replace(
    /\W/g,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

function classSource(token: string): string {
  const isNegated = token[1] === "!" && token.length > 3;
  const members = unquote(token.slice(isNegated ? 2 : 1, -1)).replace(
    /([^])(?:-([^]))?/g,
    (_, low: string, high: string = low) =>
      low > high ? "" : `${literalSource(low)}-${literalSource(high)}`,
  );
  return `[${isNegated ? "^" : ""}${members}]`;
}

/** Undefined for a part of a path that has no wildcard. */
function matcherFor(part: string, flags: number): RegExp | undefined {
  const tokens = part.match(TOKEN) ?? [];
  if (!tokens.some(isMagic)) return undefined;
  const pieces = [""];
  for (const token of tokens) {
    if (token[0] === "*") pieces.push("");
    else if (!isMagic(token)) pieces[pieces.length - 1] += literalSource(unquote(token));
    else pieces[pieces.length - 1] += token === "?" ? "." : classSource(token);
  }
  // Each inner piece takes its first match for good, which keeps many stars from taking forever.
  const source = pieces.map((piece, at) => {
    if (at === 0) return piece;
    return at === pieces.length - 1 ? `.*${piece}` : `(?=(.*?${piece}))\\${at}(?:)`;
  });
  const hidden = unquote(part)[0] === "." ? "" : "(?!\\.)";
  return new RegExp(`^${hidden}${source.join("")}$`, flags & GLOB_FLAGS.GLOB_NOCASE ? "si" : "s");
}

function matchPaths(pattern: string, flags: number): string[] {
  let paths = [""];
  let isKnownToExist = false;
  for (const part of pattern.split(/([/\0]+)/)) {
    const matcher = matcherFor(part, flags);
    if (part === "") continue;
    isKnownToExist = matcher !== undefined;
    paths = paths.flatMap((path) => {
      if (matcher === undefined) return path + literal(part);
      const names = host.listDirectory(path || ".");
      if (typeof names === "number") return [];
      return [".", "..", ...names].filter((name) => matcher.test(name)).map((name) => path + name);
    });
  }
  return isKnownToExist ? paths : paths.filter((path) => typeof host.lstat(path) !== "number");
}

function markDirectory(path: string): string {
  const status = host.stat(path);
  const isDirectory = typeof status !== "number" && (status.mode & S_IFMT) === S_IFDIR;
  return isDirectory && !path.endsWith("/") ? `${path}/` : path;
}

function compare(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

/** perl folds ASCII alone and compares signed bytes, so the others come first, even before a name's end. */
function alphabeticalKey(path: string): string {
  return `${path}\0`.replace(/[^\x80-\xff]/g, (character) =>
    String.fromCharCode(0x100 + character.toLowerCase().charCodeAt(0)),
  );
}

function withHome(pattern: string): string {
  return pattern.replace(
    /^~([^/\0]*)/,
    (whole, user: string) => homeDirectory(user)?.replace(/[\\*?[]/g, "\\$&") ?? whole,
  );
}

function expandOne(original: string, flags: number): string[] {
  const pattern = flags & GLOB_FLAGS.GLOB_TILDE ? withHome(original) : original;
  let paths = matchPaths(pattern, flags);
  if (paths.length === 0) {
    const standsForItself =
      flags & GLOB_FLAGS.GLOB_NOCHECK ||
      (flags & GLOB_FLAGS.GLOB_NOMAGIC && !pattern.match(TOKEN)?.some(isMagic));
    return standsForItself ? [literal(pattern)] : [];
  }
  if (flags & GLOB_FLAGS.GLOB_MARK) paths = paths.map(markDirectory);
  if (flags & GLOB_FLAGS.GLOB_NOSORT) return paths;
  if ((flags & (GLOB_FLAGS.GLOB_ALPHASORT | GLOB_FLAGS.GLOB_NOCASE)) === 0)
    return paths.sort(compare);
  return paths
    .map((path) => ({ path, key: alphabeticalKey(path) }))
    .sort((left, right) => compare(left.key, right.key) || compare(left.path, right.path))
    .map(({ path }) => path);
}

export function expandPattern(pattern: string, flags: number): string[] {
  const written = flags & GLOB_FLAGS.GLOB_QUOTE ? pattern : pattern.replaceAll("\\", "\\\\");
  const quoted = host.isWindows ? withSeparators(written) : written;
  const alternatives = flags & GLOB_FLAGS.GLOB_BRACE ? expandBraces(quoted) : [quoted];
  return alternatives.flatMap((alternative) => expandOne(alternative, flags));
}

export function systemGlobFlags(): number {
  return GLOB_FLAGS.GLOB_CSH | (host.isWindows ? GLOB_FLAGS.GLOB_NOCASE : 0);
}

export function defaultGlobFlags(): number {
  return integer(findGlob("File::Glob::DEFAULT_FLAGS")?.scalar.get() ?? systemGlobFlags());
}

/** `glob` in list context: white space separates patterns, unless it is quoted. */
export function globFiles(patterns: Value): Value[] {
  const overload = iteratorOf(patterns);
  if (overload !== undefined) return callCode(overload, [patterns, undefined, false], LIST);
  // Using `glob` loads this module in perl, and some programs count on that.
  moduleHook.loadNative("File/Glob.pm");
  const words =
    pathOf(patterns, "glob").match(
      /(?:\\[^]|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|[^ \t\n\r\f])+/g,
    ) ?? [];
  return words.flatMap((word) => {
    const bare = word.replace(
      /\\[^]|(["'])((?:\\[^]|(?!\1)[^\\])*)\1/g,
      (whole, _quote, inner?: string) => inner ?? whole,
    );
    return expandPattern(bare, defaultGlobFlags());
  });
}

/** Makes the state of one `glob` in scalar context. Its pattern counts only when it starts afresh. */
export function globIterator(
  expand: (pattern: Value) => Value[] = globFiles,
): (pattern: Value) => Value {
  let remaining: Value[] | undefined;
  return (pattern) => {
    const overload = iteratorOf(pattern);
    if (overload !== undefined) return callCode(overload, [pattern, undefined, false], SCALAR);
    const next = (remaining ??= expand(pattern).reverse()).pop();
    if (next === undefined) remaining = undefined;
    return next;
  };
}
