// The functions that expat calls. Each turns C's arguments into those of a Perl handler.
import {
  bless,
  callMethodNamed,
  newArray,
  newHash,
  text,
  type Value,
  VOID,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { encodingHandler } from "./encodings.ts";
import type { Expat, Slot } from "./expat.ts";
import type { Session } from "./session.ts";

/** Offsets into an `XML_Content`. */
const MODEL = { type: 0, quantifier: 4, name: 8, count: 12, children: 16, size: 20 } as const;

function contentModel(expat: Expat, model: Pointer): Value {
  const hash = bless(
    newHash(["Type", expat.get(model, MODEL.type)]),
    "XML::Parser::ContentModel",
  ) as ReturnType<typeof newHash>;
  const quantifier = expat.get(model, MODEL.quantifier);
  if (quantifier !== 0) hash.set("Quant", "?*+"[quantifier - 1]);
  if (expat.get(model, MODEL.name) !== 0) hash.set("Tag", expat.text(expat.get(model, MODEL.name)));
  const children = Array.from({ length: expat.get(model, MODEL.count) }, (_, index) =>
    contentModel(expat, expat.get(model, MODEL.children) + index * MODEL.size),
  );
  if (children.length > 0) hash.set("Children", newArray(children));
  return hash;
}

/** Each callback's first argument is the address of the document's parser, and the key of its session. */
export function createCallbacks(
  expat: Expat,
  sessions: Map<Pointer, Session>,
): Record<Slot, Pointer> {
  const strings = (...pointers: Pointer[]): Value[] =>
    pointers.map((each) => expat.textOrUndef(each));
  const report = (id: Pointer, slot: Slot, ...args: Value[]): void => {
    const session = sessions.get(id)!;
    session.report(slot, [session.self, ...args]);
  };
  const callObject = (id: Pointer, method: string, args: Value[]): void =>
    void callMethodNamed(method, [sessions.get(id)!.self, ...args], VOID);
  const withoutTrailingUndef = (values: Value[]): Value[] =>
    values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);

  const handlers: Record<
    Exclude<Slot, "externalEntity" | "unknownEncoding">,
    (...args: number[]) => void
  > = {
    start: (id, name, attributes) => sessions.get(id)!.startElement(name, attributes),
    end: (id, _name) => sessions.get(id)!.endElement(),
    characters(id, start, length) {
      const session = sessions.get(id)!;
      session.report("characters", [session.self, expat.text(start, length)]);
    },
    default: (id, start, length) => report(id, "default", expat.text(start, length)),
    instruction: (id, target, data) => report(id, "instruction", ...strings(target, data)),
    comment: (id, data) => report(id, "comment", expat.text(data)),
    cdataStart: (id) => report(id, "cdataStart"),
    cdataEnd: (id) => report(id, "cdataEnd"),
    namespaceStart: (id, prefix, uri) => callObject(id, "NamespaceStart", strings(prefix, uri)),
    namespaceEnd: (id, prefix) => callObject(id, "NamespaceEnd", strings(prefix)),
    declaration: (id, version, encoding, standalone) =>
      report(
        id,
        "declaration",
        ...strings(version, encoding),
        standalone < 0 ? undefined : standalone > 0,
      ),
    doctype: (id, name, system, publicId, hasSubset) =>
      report(id, "doctype", ...strings(name, system, publicId), hasSubset !== 0),
    doctypeEnd: (id) => report(id, "doctypeEnd"),
    unparsed: (id, name, base, system, publicId, notation) =>
      report(id, "unparsed", ...strings(name, base, system, publicId, notation)),
    notation: (id, name, base, system, publicId) =>
      report(id, "notation", ...withoutTrailingUndef(strings(name, base, system, publicId))),
    element(id, name, model) {
      const object = contentModel(expat, model);
      expat.call.XML_FreeContentModel(id, model);
      report(id, "element", expat.text(name), object);
    },
    attributes(id, element, name, type, preset, isRequired) {
      const unset = isRequired ? "#REQUIRED" : "#IMPLIED";
      const value = text(preset === 0 ? unset : `'${expat.string(preset)}'`);
      const fixed = preset !== 0 && isRequired ? [true] : [];
      report(id, "attributes", ...strings(element, name, type), value, ...fixed);
    },
    entity(id, name, isParameter, value, length, _base, system, publicId, notation) {
      const replacement = value === 0 ? undefined : expat.text(value, length);
      const rest = [...strings(system, publicId, notation), ...(isParameter ? [true] : [])];
      report(id, "entity", expat.text(name), replacement, ...rest);
    },
  };

  // This one is given the parser of the entity in which the reference stands.
  const externalEntity = expat.callback((parser, context, base, system, publicId) => {
    const session = sessions.get(expat.get(parser, 0))!;
    const args = [session.self, expat.textOrUndef(base), expat.octets(system)];
    return session.externalEntity(context, publicId === 0 ? args : [...args, expat.text(publicId)]);
  }, true);
  const pointers = Object.entries(handlers).map(([slot, handler]) => [
    slot,
    expat.callback(handler),
  ]);
  return {
    ...Object.fromEntries(pointers),
    externalEntity,
    unknownEncoding: encodingHandler(expat),
  };
}
