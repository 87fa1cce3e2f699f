// The C part of HTML::Parser and HTML::Entities.
import { defineFunctions, withUsage } from "../../builtins/usage.ts";
import {
  callCode,
  charsOf,
  Code,
  enterNested,
  fail,
  type Frame,
  globNamed,
  hold,
  keep,
  leave,
  mainGlob,
  newScalarRef,
  PerlArray,
  PerlHash,
  type PerlString,
  Referent,
  release,
  releaseLater,
  retain,
  SCALAR,
  type Scalar,
  str,
  stringify,
  type SubBody,
  truthy,
  type Value,
  VOID,
  type Want,
  warnText,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { octetsOf } from "../../native/octets.ts";
import { parseArgspec } from "./argspec.ts";
import { decodeEntities, isProbablyUtf8 } from "./entities.ts";
import { type EventName, OPTIONS } from "./options.ts";
import { Reporter, type TagList } from "./reporter.ts";
import { Tokenizer } from "./tokenizer.ts";

export { port } from "./port.ts";

const STATE = "_hparser_xs_state";
const tokenizers = /* @__PURE__ */ new WeakMap<Referent, Tokenizer>();

function hashOf(self: Value): PerlHash {
  return self instanceof PerlHash ? self : fail("Not a reference to a hash");
}

function allocate(args: Frame): void {
  const self = hashOf(args.get(0));
  const reporter = new Reporter();
  const state = newScalarRef();
  state.cell.set(state.address());
  state.cell.extend().readOnly = true;
  tokenizers.set(state, new Tokenizer(reporter));
  (state.identify().onFree ??= []).push(() => {
    for (const handler of reporter.handlers.values()) reporter.setTarget(handler, undefined);
    release(reporter.booleanValue?.[0]);
  });
  self.set(STATE, state);
}

function tokenizerOf(args: Frame): Tokenizer {
  const self = hashOf(args.get(0));
  const state = self.get(STATE);
  if (state instanceof Referent) return tokenizers.get(state) ?? fail("Lost parser state magic");
  if (self.exists(STATE)) fail(`${STATE} element is not a reference`);
  return fail(`Can't find '${STATE}' element in HTML::Parser hash`);
}

/** A document that has not been decoded is a common mistake. */
function warnOfEncoding({ wanted, options }: Reporter, chunk: PerlString): void {
  const chars = charsOf(chunk);
  const isBytes = typeof chunk === "string";
  const decodesAttributes = (wanted.has("attr") || wanted.has("@attr")) && !options.attr_encoded;
  const decodes = (wanted.has("dtext") || decodesAttributes) && !options.utf8_mode;
  if (decodes && (chars.startsWith("\xef\xbb\xbf") || (isBytes && isProbablyUtf8(chars))))
    warnText("Parsing of undecoded UTF-8 will give garbage when decoding entities");
  if (!isBytes) return;
  if (/^(?:\0\0\xff\xfe|\0\0\xfe\xff|\xfe\xff\0\0)/.test(chars))
    warnText("Parsing of undecoded UTF-32");
  else if (/^(?:\xfe\xff|\xff\xfe)/.test(chars)) warnText("Parsing of undecoded UTF-16");
}

function feed(tokenizer: Tokenizer, value: Value): void {
  let chunk = stringify(value, "subroutine entry");
  tokenizer.start();
  if (tokenizer.reporter.options.utf8_mode) chunk = octetsOf(chunk);
  if (tokenizer.isAtStart && truthy(mainGlob("\x17").scalar.get()))
    warnOfEncoding(tokenizer.reporter, chunk);
  if (charsOf(chunk) !== "") tokenizer.parse(chunk);
}

function finish(tokenizer: Tokenizer): void {
  tokenizer.start();
  tokenizer.finish();
}

/** Each call of the sub gives a chunk, and an empty one ends the document. */
function feedFrom(tokenizer: Tokenizer, generator: Code): void {
  while (!tokenizer.isStopped) {
    let chunk: Value;
    try {
      chunk = callCode(generator, [], SCALAR);
    } catch (error) {
      tokenizer.isParsing = tokenizer.isStopped = false;
      throw error;
    }
    if (chunk === undefined || str(chunk) === "") return finish(tokenizer);
    feed(tokenizer, chunk);
  }
}

/** As with the C module, a parser whose handler has died is of no more use. */
function whileParsing(tokenizer: Tokenizer, self: Value, action: () => void): void {
  keep(self);
  const scope = enterNested();
  tokenizer.reporter.self = self;
  tokenizer.isParsing = true;
  action();
  tokenizer.isParsing = false;
  leave(scope);
}

function parse(args: Frame): Value {
  const tokenizer = tokenizerOf(args);
  const [self, chunk] = args.values();
  if (tokenizer.isParsing) fail("Parse loop not allowed");
  whileParsing(tokenizer, self, () =>
    chunk instanceof Code ? feedFrom(tokenizer, hold(chunk)) : feed(tokenizer, chunk),
  );
  const { isStopped } = tokenizer;
  tokenizer.isStopped = false;
  return isStopped ? undefined : self;
}

function endOfFile(args: Frame): Value {
  const tokenizer = tokenizerOf(args);
  const self = args.get(0);
  if (tokenizer.isParsing) tokenizer.isStopped = true;
  else whileParsing(tokenizer, self, () => finish(tokenizer));
  return self;
}

function handler(args: Frame): Value {
  const tokenizer = tokenizerOf(args);
  const { reporter } = tokenizer;
  const name = str(args.get(1));
  const found = reporter.handlers.get(name as EventName) ?? fail(`No handler for ${name} events`);
  const old = keep(found.target);
  if (args.length > 3) {
    reporter.setArgspec(found, parseArgspec(stringify(args.get(3), "subroutine entry")));
    if (reporter.wanted.has("line") || reporter.wanted.has("column")) tokenizer.line ||= 1;
  }
  if (args.length > 2) {
    const target = args.get(2);
    const isRefused =
      target instanceof Referent && !(target instanceof Code || target instanceof PerlArray);
    reporter.setTarget(found, isRefused ? undefined : target);
    if (isRefused) fail("Only code or array references allowed as handler");
  }
  return old;
}

function booleanAttributeValue(args: Frame): Value {
  const { reporter } = tokenizerOf(args);
  const old = reporter.booleanValue?.[0];
  if (args.length === 1) return old;
  reporter.booleanValue = [args.get(1)];
  retain(reporter.booleanValue[0]);
  releaseLater(old);
  return old;
}

function tagListSetter(list: TagList): SubBody {
  return (args, want) => {
    const { tagLists } = tokenizerOf(args).reporter;
    if (want !== VOID) fail("Can't report tag lists yet");
    const tags = args.values(1).flatMap((item) => {
      if (item instanceof PerlArray) return item.values();
      return item instanceof Referent ? fail("Tag list must be plain scalars and arrays") : [item];
    });
    tagLists[list] = args.length === 1 ? undefined : new Set(tags.map((tag) => str(tag)));
  };
}

function decodeInPlace(
  cell: Scalar,
  name: string,
  entities?: PerlHash,
  expandsPrefix = false,
): void {
  if (cell.extras?.readOnly) fail(`Can't inline decode readonly string in ${name}()`);
  cell.set(decodeEntities(stringify(cell.get(), "subroutine entry"), entities, expandsPrefix));
}

/** In void context it changes its arguments. */
function decodeEach(args: Frame, want: Want): Value[] {
  const entities = globNamed("HTML::Entities::entity2char").hash;
  if (want === VOID) {
    for (const cell of args.cells()) decodeInPlace(cell, "decode_entities", entities);
    return [];
  }
  const strings = want === SCALAR ? args.values().slice(0, 1) : args.values();
  return strings.map((each) =>
    decodeEntities(stringify(each, "subroutine entry"), entities, false),
  );
}

function decodeWithTable(args: Frame): void {
  const table = args.get(1);
  if (table !== undefined && !(table instanceof PerlHash))
    fail("2nd argument must be hash reference");
  decodeInPlace(args.cell(0), "_decode_entities", table, truthy(args.get(2)));
}

export function boot(): void {
  defineFunctions("HTML::Parser", {
    "_alloc_pstate(self)": allocate,
    "parse(self, chunk)": parse,
    "eof(self)": endOfFile,
    "handler(pstate, eventname, ...)": handler,
    "boolean_attribute_value(pstate, ...)": booleanAttributeValue,
    "report_tags(pstate, ...)": tagListSetter("report_tags"),
    "ignore_tags(pstate, ...)": tagListSetter("ignore_tags"),
    "ignore_elements(pstate, ...)": tagListSetter("ignore_elements"),
  });
  for (const option of OPTIONS)
    defineFunctions("HTML::Parser", {
      [`${option}(pstate, ...)`](args: Frame): Value {
        const { options } = tokenizerOf(args).reporter;
        const old = options[option];
        if (args.length > 1) options[option] = truthy(args.get(1));
        return old;
      },
    });
  defineSubs("HTML::Entities", {
    decode_entities: { body: decodeEach, copiesArguments: false },
    _decode_entities: {
      body: withUsage("string, entities, ...", decodeWithTable),
      copiesArguments: false,
    },
    _probably_utf8_chunk: withUsage("string", (args) => isProbablyUtf8(octetsOf(args.get(0)))),
    UNICODE_SUPPORT: { prototype: "", body: () => 1 },
  });
}
