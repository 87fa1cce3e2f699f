// The C part of XML::Parser, on expat.
import { defineFunctions } from "../../builtins/usage.ts";
import {
  fail,
  type Frame,
  integer,
  PerlArray,
  PerlHash,
  type Returned,
  str,
  type SubBody,
  text,
  truthy,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { createCallbacks } from "./callbacks.ts";
import { loadEncoding } from "./encodings.ts";
import { eventBytes, eventContext, eventText, loadExpat, PARSER, SLOTS } from "./expat.ts";
import { bytesOf, type HandlerName, qualifiedName, SEPARATOR, Session } from "./session.ts";

export { port } from "./port.ts";

const PACKAGE = "XML::Parser::Expat";
const UNLESS_STANDALONE = 1;

const SETTERS: Record<string, HandlerName> = {
  StartElement: "start",
  EndElement: "end",
  CharacterData: "characters",
  ProcessingInstruction: "instruction",
  Comment: "comment",
  StartCdata: "cdataStart",
  EndCdata: "cdataEnd",
  Default: "default",
  UnparsedEntityDecl: "unparsed",
  NotationDecl: "notation",
  ExternalEntityRef: "externalEntity",
  ExtEntFinish: "externalEntityEnd",
  EntityDecl: "entity",
  ElementDecl: "element",
  AttListDecl: "attributes",
  Doctype: "doctype",
  EndDoctype: "doctypeEnd",
  XMLDecl: "declaration",
};

function generateName(args: Frame): Value {
  const [name, namespace, numbers, list] = args.values();
  if (!(numbers instanceof PerlHash && list instanceof PerlArray))
    fail("Names have namespaces only if the parser has the Namespaces option");
  return qualifiedName(text(str(namespace) + SEPARATOR + str(name)), numbers, list);
}

export function boot(): void {
  const expat = loadExpat();
  const { call } = expat;
  const sessions = new Map<Pointer, Session>();
  const callbacks = createCallbacks(expat, sessions);

  /** Perl knows a parser by its address. That of an entity's parser leads to its document's. */
  function withSession(action: (session: Session, args: Frame) => Returned): SubBody {
    return (args) => {
      const parser = integer(args.get(0));
      const session = sessions.get(parser) ?? sessions.get(expat.get(parser, 0));
      return action(session ?? fail("This XML parser has been freed"), args);
    };
  }

  function withString<T>(value: Value, action: (string: Pointer) => T): T {
    const string = value === undefined ? 0 : expat.newBytes(bytesOf(value));
    const result = action(string);
    expat.free(string);
    return result;
  }

  function create(args: Frame): Value {
    const [self, encoding, namespaces] = args.values();
    if (!(self instanceof PerlHash)) fail("XML::Parser instance missing Context");
    const hasNamespaces = integer(namespaces) !== 0;
    const parser = withString(truthy(encoding) ? encoding : undefined, (name) =>
      hasNamespaces
        ? call.XML_ParserCreateNS(name, SEPARATOR.charCodeAt(0))
        : call.XML_ParserCreate(name),
    );
    call.XML_SetUserData(parser, parser);
    call.XML_SetParamEntityParsing(
      parser,
      truthy(self.get("ParseParamEnt")) ? UNLESS_STANDALONE : 0,
    );
    sessions.set(parser, new Session(expat, callbacks, self, parser, hasNamespaces));
    return parser;
  }

  function free(args: Frame): void {
    const parser = integer(args.get(0));
    const session = sessions.get(parser);
    if (!sessions.delete(parser)) return;
    call.XML_ParserFree(parser);
    session!.releaseHandlers();
  }

  const octetsOrUndef = (string: Pointer): Value =>
    string === 0 ? undefined : expat.octets(string);
  defineFunctions(PACKAGE, {
    "ParserCreate(self_sv, enc_sv, namespaces)": create,
    "ParserFree(parser)": free,
    "ParserRelease(parser)": withSession((session) => session.releaseSelf()),
    "ParseString(parser, sv)": withSession((session, args) =>
      Number(session.parse(bytesOf(args.get(1)), true)),
    ),
    "ParsePartial(parser, sv)": withSession((session, args) =>
      Number(session.parse(bytesOf(args.get(1)), false)),
    ),
    "ParseDone(parser)": withSession((session) => Number(session.parse("", true))),
    "ParseStream(parser, ioref, delim)": withSession((session, args) =>
      Number(
        session.parseStream(
          args.get(1),
          args.get(2) === undefined ? undefined : bytesOf(args.get(2)),
        ),
      ),
    ),
    "SetBase(parser, base)": withSession(({ parser }, args) =>
      withString(args.get(1), (base) => void call.XML_SetBase(parser, base)),
    ),
    "GetBase(parser)": withSession(({ parser }) => octetsOrUndef(call.XML_GetBase(parser))),
    "GetErrorCode(parser)": withSession(({ parser }) => call.XML_GetErrorCode(parser)),
    "GetCurrentLineNumber(parser)": withSession(({ parser }) =>
      call.XML_GetCurrentLineNumber(parser),
    ),
    "GetCurrentColumnNumber(parser)": withSession(({ parser }) =>
      call.XML_GetCurrentColumnNumber(parser),
    ),
    "GetCurrentByteIndex(parser)": withSession(({ parser }) =>
      call.XML_GetCurrentByteIndex(parser),
    ),
    "GetSpecifiedAttributeCount(parser)": withSession(({ parser }) =>
      expat.get(parser, PARSER.specifiedAttributes),
    ),
    "PositionContext(parser, lines)": withSession(({ parser }, args) =>
      eventContext(expat, parser, integer(args.get(1))),
    ),
    "OriginalString(parser)": withSession(({ parser }) =>
      expat.octets(...eventBytes(expat, parser)),
    ),
    "RecognizedString(parser)": withSession(({ parser }) => eventText(expat, parser)),
    "DefaultCurrent(parser)": withSession((session) => {
      if (expat.get(session.parser, SLOTS.default) !== 0)
        session.report("default", [session.self, eventText(expat, session.parser)]);
    }),
    "UnsetAllHandlers(parser)": withSession((session) => session.ignoreRest()),
    "ElementIndex(parser)": withSession((session) => session.openElements.at(-1)),
    "SkipUntil(parser, index)": withSession((session, args) =>
      session.skipUntil(integer(args.get(1))),
    ),
    "GenerateNSName(name, xml_namespace, table, list)": generateName,
    "ErrorString(code)": (args) => octetsOrUndef(call.XML_ErrorString(integer(args.get(0)))),
    "LoadEncoding(data, size)": (args) =>
      loadEncoding(bytesOf(args.get(0)).slice(0, integer(args.get(1)))),
    "FreeEncoding(enc)": () => {},
  });
  for (const [name, handler] of Object.entries(SETTERS))
    defineFunctions(PACKAGE, {
      [`Set${name}Handler(parser, handler)`]: withSession((session, args) =>
        session.setHandler(handler, args.get(1)),
      ),
    });
}
