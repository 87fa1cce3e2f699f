/** Everything that starts with a parenthesis. */
import { hasGroup, isAccept, widthOf } from "../analysis.ts";
import {
  type CodeNode,
  type Condition,
  type Group,
  type Look,
  type Node,
  type VerbName,
  alternation,
  sequence,
  someNode,
} from "../tree.ts";
import { standardLetters } from "../modifiers.ts";
import { readExtendedClass } from "./extended-class.ts";
import { readInlineModifiers } from "./inline-modifiers.ts";
import { parseBranch, parseBranches } from "./pattern.ts";
import { PatternError, type Reader } from "./reader.ts";
import {
  NAME_CLOSERS,
  namedBackreference,
  namedCall,
  numberedCall,
  readName,
  resolveName,
} from "./references.ts";

const LONGEST_LOOKBEHIND = 255;

/** The spelt-out names of `(*name:...)`, each with its short form. */
const WORDED_GROUPS = /* @__PURE__ */ new Map([
  ["pla", "="],
  ["positive_lookahead", "="],
  ["nla", "!"],
  ["negative_lookahead", "!"],
  ["plb", "<="],
  ["positive_lookbehind", "<="],
  ["nlb", "<!"],
  ["negative_lookbehind", "<!"],
  ["atomic", ">"],
  ["sr", "sr"],
  ["script_run", "sr"],
  ["asr", "asr"],
  ["atomic_script_run", "asr"],
]);

/** Reads from just past a `(`. Gives undefined for `(?i)`, which only changes the modifiers. */
export function parseGroup(reader: Reader): Node | undefined {
  const opening = reader.position;
  if (reader.eat("?")) return parseExtension(reader, opening);
  if (reader.eat("*")) return parseStarred(reader, opening);
  reader.skipIgnored();
  if (reader.eat("?")) reader.fail("In '(?...)', the '(' and '?' must be adjacent");
  if (reader.eat("*")) {
    const form = /[A-Z]/.test(reader.peek()) ? "(*VERB...)" : "(*...)";
    reader.fail(`In '${form}', the '(' and '*' must be adjacent`);
  }
  return reader.modifiers.noCapture ? parseBody(reader, opening) : parseCapture(reader, opening);
}

/** Reads alternatives and the closing parenthesis, which ends any inline modifiers. */
function parseBody(reader: Reader, opening: number, resetsGroups = false): Node {
  const { modifiers } = reader;
  const body = alternation(parseBranches(reader, resetsGroups));
  if (!reader.eat(")")) reader.fail("Unmatched (", opening);
  reader.modifiers = modifiers;
  return body;
}

function parseCapture(reader: Reader, opening: number, name?: string): Node {
  const index = ++reader.lastGroup;
  reader.groupCount = Math.max(reader.groupCount, index);
  if (name !== undefined) {
    const numbers = reader.names.get(name) ?? [];
    if (!numbers.includes(index)) reader.names.set(name, [...numbers, index]);
  }
  const group: Group = { type: "group", index, body: parseBody(reader, opening) };
  reader.groups[index] ??= group;
  return group;
}

function parseExtension(reader: Reader, opening: number): Node | undefined {
  if (reader.atEnd) reader.fail("Sequence (? incomplete");
  if (reader.lookingAt(/[-+]?[1-9]/y) !== null) return numberedCall(reader);
  const kind = reader.take(/<?[=!]|P[<=>]|\??\{|[<'>|&([R0+$@P?]/y)?.[0];
  switch (kind) {
    case undefined:
      return parseModified(reader, opening);
    case "=":
    case "!":
    case "<=":
    case "<!":
      if (reader.atEnd) reader.fail(`Sequence (?${kind}... not terminated`);
      return parseLook(reader, opening, kind);
    case "<":
    case "'":
    case "P<":
      return parseCapture(reader, opening, readName(reader, kind === "'" ? "'" : ">", `(?${kind}`));
    case "P=":
      return namedBackreference(reader, ")", "?P=");
    case "P>":
    case "&":
      return namedCall(reader, `(?${kind}`);
    case ">":
      return { type: "atomic", body: parseBody(reader, opening) };
    case "|":
      return parseBody(reader, opening, true);
    case "{":
      return parseCode(reader, opening - 1, "statement");
    case "?{":
      return parseCode(reader, opening - 1, "pattern");
    case "(":
      return parseConditional(reader);
    case "[":
      return { type: "set", set: reader.narrowed(readExtendedClass(reader)) };
    case "R":
    case "0":
      if (!reader.eat(")")) reader.failUnmarked("Sequence (?R) not terminated");
      return { type: "call", group: 0 };
    case "+":
      return reader.fail("Illegal pattern", reader.position + 1);
    case "$":
    case "@":
      return reader.fail(`Sequence (?${kind}...) not implemented`);
    default:
      return reader.fail(`Sequence (?${kind}${reader.next()}...) not recognized`);
  }
}

function parseModified(reader: Reader, opening: number): Node | undefined {
  const { modifiers } = reader;
  if (reader.strict && reader.peek() === ")") {
    reader.warn("Empty (?) without any modifiers", reader.position + 1);
  }
  if (readInlineModifiers(reader) === ")") return undefined;
  const body = parseBody(reader, opening);
  reader.modifiers = modifiers;
  return body;
}

function parseLook(reader: Reader, opening: number, kind: string): Look {
  reader.lookDepth++;
  const body = parseBody(reader, opening);
  reader.lookDepth--;
  const look: Look = { type: "look", behind: kind[0] === "<", negated: kind.endsWith("!"), body };
  if (look.behind) reader.deferred.push(() => checkLookbehind(reader, look));
  return look;
}

function checkLookbehind(reader: Reader, { body, negated }: Look): void {
  const { min, max } = widthOf(body, reader.groups);
  if (max > LONGEST_LOOKBEHIND) {
    reader.failUnmarked(`Lookbehind longer than ${LONGEST_LOOKBEHIND} not implemented`);
  }
  if ((min !== max || someNode(body, isAccept)) && hasGroup(body)) {
    const sense = negated ? "negative" : "positive";
    const message = `Variable length ${sense} lookbehind with capturing is experimental`;
    reader.warn(message, reader.source.length, "experimental::vlb");
  }
}

/** Reads from just past the `{` of the code block whose `(` is at `start`. */
function parseCode(reader: Reader, start: number, role: CodeNode["role"]): CodeNode {
  const end = reader.options.codeBlockEnd?.(start);
  if (end === undefined) skipPerlCode(reader);
  else reader.position = end;
  const block = reader.codeBlocks.push({ start, end: reader.position }) - 1;
  return {
    type: "code",
    block,
    role,
    flags: reader.modifiers.charset + standardLetters(reader.modifiers),
  };
}

/** Finds the end of a block met at run time by counting the braces outside simple strings. */
function skipPerlCode(reader: Reader): void {
  for (let depth = 1; depth > 0;) {
    const token = reader.take(/\$["']|"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|\\?./sy)?.[0];
    if (token === undefined) throw new PatternError("Missing right curly or square bracket");
    if (token === "{") depth++;
    if (token === "}") depth--;
  }
  if (!reader.eat(")")) throw new PatternError("Sequence (?{...}) not terminated with ')'");
}

function parseConditional(reader: Reader): Node {
  const { modifiers } = reader;
  const condition = parseCondition(reader);
  const yes = parseBranch(reader);
  let no = sequence([]);
  if (reader.eat("|")) {
    if (condition.type === "define") reader.fail("(?(DEFINE)...) does not allow branches");
    no = parseBranch(reader);
  }
  if (reader.eat("|")) reader.fail("Switch (?(condition)... contains too many branches");
  if (!reader.eat(")")) reader.fail("Switch (?(condition)... not terminated");
  reader.modifiers = modifiers;
  return { type: "conditional", condition, yes, no };
}

function parseCondition(reader: Reader): Condition {
  const opening = reader.position;
  if (reader.eat("?{")) return parseCode(reader, opening - 1, "condition");
  const look = reader.take(/\?(<?[=!])|\*([pn]l[ab]|(?:posi|nega)tive_look(?:ahead|behind)):/y);
  if (look !== null) return parseLook(reader, opening, look[1] ?? WORDED_GROUPS.get(look[2]));
  const condition = parseGroupCondition(reader);
  if (reader.next() !== ")") reader.fail("Switch condition not recognized");
  return condition;
}

function parseGroupCondition(reader: Reader): Condition {
  if (reader.eat("DEFINE")) return { type: "define" };
  if (reader.eat("R")) {
    const digits = reader.take(/0|[1-9]\d*/y)?.[0];
    const condition: Condition = {
      type: "recursing",
      group: digits === undefined ? undefined : Number(digits),
    };
    if (digits === undefined && reader.eat("&")) {
      resolveName(reader, readName(reader, "", "(?(R&"), (groups) => (condition.group = groups[0]));
    }
    return condition;
  }
  const digits = reader.take(/[1-9]\d*/y)?.[0];
  if (digits !== undefined) return { type: "captured", groups: [Number(digits)] };
  const quote = reader.next();
  if (quote !== "<" && quote !== "'") reader.fail("Unknown switch condition (?(...))");
  const condition: Condition = { type: "captured", groups: [] };
  const name = readName(reader, NAME_CLOSERS[quote]!, `(?(${quote}`);
  resolveName(reader, name, (groups) => (condition.groups = groups));
  return condition;
}

/** Reads a verb such as `(*PRUNE)`, or a worded group such as `(*atomic:...)`. */
function parseStarred(reader: Reader, opening: number): Node {
  const word = reader.take(/[^:)]*/y)![0];
  const isVerb = /[A-Z]/.test(word) || word === "";
  const hasArgument = reader.eat(":");
  const close = reader.source.indexOf(")", reader.position);
  if (close < 0) {
    const what = isVerb
      ? `verb pattern${hasArgument ? " argument" : ""}`
      : `'(*...' ${hasArgument ? "argument" : "construct"}`;
    reader.fail(`Unterminated ${what}`, reader.source.length);
  }
  const kind = WORDED_GROUPS.get(word);
  if (kind !== undefined) {
    if (!hasArgument) reader.fail(`'(*${word}' requires a terminating ':'`);
    return parseWorded(reader, opening, kind);
  }
  const name = hasArgument ? reader.source.slice(reader.position, close) : undefined;
  let verb = word;
  if (word === "F") verb = "FAIL";
  else if (word === "" && hasArgument) verb = "MARK";
  reader.position = close + 1;
  if (!/^(ACCEPT|COMMIT|FAIL|MARK|PRUNE|SKIP|THEN)$/.test(verb)) {
    reader.fail(isVerb ? `Unknown verb pattern '${word}'` : `Unknown '(*...)' construct '${word}'`);
  }
  if (verb === "MARK" && !hasArgument)
    reader.fail("Verb pattern 'MARK' has a mandatory argument", close);
  return { type: "verb", verb: verb as VerbName, name };
}

function parseWorded(reader: Reader, opening: number, kind: string): Node {
  if (kind === ">") return { type: "atomic", body: parseBody(reader, opening) };
  if (!kind.endsWith("sr")) return parseLook(reader, opening, kind);
  reader.needsUnicode = true;
  const body = parseBody(reader, opening);
  return { type: "scriptRun", body: kind === "asr" ? { type: "atomic", body } : body };
}
