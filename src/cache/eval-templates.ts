// A program may evaluate thousands of strings that differ only in their numbers, quoted strings and
// names. Once a shape has come often, it is compiled with variables for its literals and markers for
// the names that change, and that code serves the rest.
import { readOnly, type SubBody, Unwind } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { compileUnit, type Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { Literal } from "../compile/eval-literals.ts";
import type { CompilerOptions, FrontEnd } from "../compile/front-end.ts";
import { type Channel, type Piece, PROGRAM } from "../compile/protocol.ts";
import {
  bodyFiller,
  type Filler,
  fillerOf,
  MARKER,
  markedChannel,
  marker,
  MOST_MARKERS,
  Strayed,
} from "./eval-markers.ts";
import { EvalSetting } from "./eval-setting.ts";
import { type Exchange, isSame, Recorder, replay } from "./transcript.ts";

/** Fewer evals than this are left alone: accessors that a class builder makes run faster with constants. */
const SIGHTINGS_TO_TEMPLATE = 200;
const MOST_SHAPES = 1000;
const MOST_TEMPLATES = 8;
const LONGEST_SOURCE = 2000;

/** Literals that mean just what they do in JavaScript. */
const STRING = /'[ -&(-[\]-~]*'|"[ !#%-?A-[\]-~]*"/;
const NUMBER = /(?<![\w$.])(?:0|[1-9]\d{0,13})(?:\.\d{0,13}[1-9])?(?![\w.])/;
/** A word where no keyword can stand. The names that are special to perl are mostly in capitals. */
const INTRODUCED = /(?<=[$@]|\$#|->|::|\bsub |\bpackage |\bmy %)(?!(?:[ab]|main)\b)/;
/** A word that no keyword, number or v-string is spelled like. */
const BARE = /(?<![\\.^])(?!atan2\b|[xv]\d)(?=[a-z]*[A-Z\d_])/;
const NAME = `\\b(?=[A-Za-z_])(?:${INTRODUCED.source}|${BARE.source})(?![A-Z_]+\\b)\\w{1,99}\\b`;
/** Only the parser can tell whether one of these is what it looks like. */
const CANDIDATE = new RegExp(`(${STRING.source}|${NUMBER.source}|${NAME})`);

/** The source in pieces, of which every second is a candidate. */
type Pieces = readonly string[];

interface Template {
  setting: EvalSetting;
  /** The source as it was compiled. */
  pieces: Pieces;
  /** By piece: the name of the variable that stands for it, if one does. */
  keys: (string | undefined)[];
  /** By piece: the number of the marker that stands for it, if one does. */
  markers: (number | undefined)[];
  /** The other words of the source, and the variables in sight. No marker may stand for one of them. */
  taken: Set<string>;
  transcript: Filler<Exchange[]>;
  code: Filler<Piece>;
}

interface Shape {
  sightings: number;
  /** The first of its evals, from which the others differ in the names that change. */
  first: Pieces;
  templates: Template[];
}

export type NewFrontEnd = (
  request: SourceToCompile,
  compileTime: CompileTime,
  options: Pick<CompilerOptions, "literals">,
) => FrontEnd;

function isQuoted(piece: string): boolean {
  return piece[0] === "'" || piece[0] === '"';
}

function valueOf(piece: string): string | number {
  return isQuoted(piece) ? piece.slice(1, -1) : Number(piece);
}

function kindOf(piece: string): string {
  if (isQuoted(piece)) return piece[0];
  return piece[0] <= "9" ? "0" : "a";
}

function shapeOf(pieces: Pieces): string {
  let shape = pieces[0];
  for (let at = 1; at < pieces.length; at += 2) shape += kindOf(pieces[at]) + pieces[at + 1];
  return shape;
}

/** The names that the markers stand for in an eval. Undefined if it does not fit the template. */
function namesIn(
  { pieces, keys, markers, taken }: Pick<Template, "pieces" | "keys" | "markers" | "taken">,
  given: Pieces,
): string[] | undefined {
  if (given.length !== pieces.length) return undefined;
  const names: string[] = [];
  for (let at = 0; at < given.length; at++) {
    const piece = given[at];
    const index = markers[at];
    if (index === undefined && keys[at] === undefined) {
      if (piece !== pieces[at]) return undefined;
    } else if (kindOf(piece) !== kindOf(pieces[at])) return undefined;
    else if (index === names.length) {
      if (taken.has(piece) || names.includes(piece)) return undefined;
      names.push(piece);
    } else if (index !== undefined && names[index] !== piece) return undefined;
  }
  return names;
}

/** Whether the eval's code is all there is to link: no part of it can be called before it ends. */
function isPlain(transcript: readonly Exchange[]): boolean {
  let hasSub = false;
  return transcript.every(({ action }) => {
    if (action?.kind === "use") return !hasSub && typeof action.list !== "string";
    if (action?.kind !== "sub")
      return action === undefined || action.kind === "global" || action.kind === "package";
    hasSub = true;
    return typeof action.target === "string" && action.options.attributes === undefined;
  });
}

/** Serves a parse of which `past` has been done for the template, whose subs start at other offsets. */
function resuming(past: Exchange[], compileTime: CompileTime): Channel {
  const recorder = new Recorder(past, compileTime);
  const defined = past.map(({ action }) =>
    action?.kind === "sub" ? compileTime.definitions.get(action.body) : undefined,
  );
  let position = 0;
  return {
    ask: (question) => recorder.ask(question),
    perform(action) {
      const definition = defined[position++];
      if (definition && action.kind === "sub") compileTime.moveDefinition(definition, action.body);
      return recorder.perform(action);
    },
  };
}

function literalsIn(pieces: Pieces): Literal[] {
  let end = 0;
  return pieces
    .map((piece, at): Literal => {
      const start = end;
      return { start, end: (end += piece.length), value: valueOf(piece), name: `__literal${at}` };
    })
    .filter((_, at) => at % 2 === 1 && kindOf(pieces[at]) !== "a");
}

/** By piece: the variables of some literals. */
function keysOf(literals: readonly Literal[], pieces: Pieces): Template["keys"] {
  return pieces.map((_, at) =>
    literals.some(({ name }) => name === `__literal${at}`) ? `$__literal${at}` : undefined,
  );
}

/** Chooses the names that markers are to stand for. */
function marking(
  request: SourceToCompile,
  pieces: Pieces,
  keys: Template["keys"],
  { first }: Shape,
): Pick<Template, "markers" | "taken"> {
  const isName = (at: number): boolean => at % 2 === 1 && kindOf(pieces[at]) === "a";
  const wordsOf = (some: Pieces): string[] => some.join(" ").match(/\w+/g) ?? [];
  const fixed = new Set([
    ...wordsOf(Object.keys(request.variables ?? {})),
    ...wordsOf(pieces.filter((_, at) => !isName(at) && keys[at] === undefined)),
  ]);
  const changing = pieces.filter((piece, at) => piece !== first[at] && isName(at));
  const names = [...new Set(pieces)]
    .filter((piece) => changing.includes(piece) && !fixed.has(piece))
    .slice(0, MOST_MARKERS);
  return {
    markers: pieces.map((piece) => (names.includes(piece) ? names.indexOf(piece) : undefined)),
    taken: new Set([...fixed, ...pieces.filter((each, at) => isName(at) && !names.includes(each))]),
  };
}

/** Where an offset in one source is in another of the same shape. */
function movedOffset(offset: number, from: Pieces, to: Pieces): number {
  let moved = offset;
  for (let at = 0, end = 0; at < from.length && (end += from[at].length) <= offset; at++)
    moved += to[at].length - from[at].length;
  return moved;
}

/** Apart from its caller, so that an eval's subs do not keep all that compiled it. */
function offsetsIn(source: string, from: Pieces): (offset: number) => number {
  return (offset) => movedOffset(offset, from, source.split(CANDIDATE));
}

/** Whether the code of two sources of one shape is the same, but for offsets into them. */
function isSameCode(code: string, other: string, from: Pieces, to: Pieces): boolean {
  const [parts, others] = [code, other].map((text) => text.split(/(\d+)/));
  const isSamePart = (part: string, at: number): boolean =>
    part === others[at] || (at % 2 === 1 && movedOffset(+part, from, to) === +others[at]);
  return parts.length === others.length && parts.every(isSamePart);
}

function withLiterals(
  request: SourceToCompile,
  pieces: Pieces,
  keys: Template["keys"],
): SourceToCompile {
  // V8 is slow to add to an object that a spread has made.
  const variables = Object.assign({}, request.variables);
  for (let at = 1; at < pieces.length; at += 2)
    if (keys[at] !== undefined) variables[keys[at]!] = readOnly(valueOf(pieces[at]));
  return { ...request, variables };
}

export class EvalTemplates {
  private readonly shapes = new Map<string, Shape>();
  private sightings = 0;

  constructor(private readonly newFrontEnd: NewFrontEnd) {}

  /** Undefined for an eval that is to be compiled in the usual way. */
  compile(request: SourceToCompile): SubBody | undefined {
    const { kind, source } = request;
    if (
      kind !== "eval" ||
      source.length > LONGEST_SOURCE ||
      ++this.sightings < SIGHTINGS_TO_TEMPLATE / 2
    )
      return undefined;
    const pieces = source.split(CANDIDATE);
    const shape = this.shapeOf(pieces);
    for (const template of shape.templates) {
      const names = template.setting.isThatOf(request) ? namesIn(template, pieces) : undefined;
      if (names !== undefined) return this.reuse(template, request, pieces, names);
    }
    if (++shape.sightings % (SIGHTINGS_TO_TEMPLATE / 2) !== 0) return undefined;
    if (source.includes("__FILE__") || source.includes(MARKER)) return undefined;
    const setting = EvalSetting.of(request);
    return setting && this.learn(shape, setting, request, pieces);
  }

  private shapeOf(pieces: Pieces): Shape {
    const name = shapeOf(pieces);
    let shape = this.shapes.get(name);
    if (shape !== undefined) return shape;
    if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
    this.shapes.set(name, (shape = { sightings: 0, first: pieces, templates: [] }));
    return shape;
  }

  private reuse(
    template: Template,
    request: SourceToCompile,
    pieces: Pieces,
    names: string[],
  ): SubBody {
    const code = template.code(names);
    const transcript = template.transcript(names);
    return compileUnit(withLiterals(request, pieces, template.keys), (compileTime): Translator => {
      let frontEnd: FrontEnd | undefined;
      compileTime.record.ownOffset = offsetsIn(request.source, template.pieces);
      return {
        parse: (program) => {
          const done = replay(transcript, program, 0);
          const holds =
            done === transcript &&
            code.assumptions.every(([name, sub]) => isSame(compileTime.knownSub(name), sub));
          if (holds) return undefined;
          compileTime.record.ownOffset = undefined;
          frontEnd = this.newFrontEnd(request, compileTime, {});
          return frontEnd.parse(resuming(done, compileTime));
        },
        translate: (key) => frontEnd?.translate(key) ?? code,
      };
    });
  }

  private learn(
    shape: Shape,
    setting: EvalSetting,
    request: SourceToCompile,
    pieces: Pieces,
  ): SubBody {
    const literals = { candidates: literalsIn(pieces), lifted: [] as Literal[] };
    const withAll = withLiterals(request, pieces, keysOf(literals.candidates, pieces));
    return compileUnit(withAll, (compileTime): Translator => {
      const frontEnd = this.newFrontEnd(request, compileTime, { literals });
      let transcript: Exchange[] | undefined;
      return {
        parse: (program) => {
          const recorder = new Recorder([], program);
          const data = frontEnd.parse(recorder);
          if (data === undefined && isPlain(recorder.transcript)) transcript = recorder.transcript;
          return data;
        },
        translate: (key) => {
          const code = frontEnd.translate(key);
          if (key !== PROGRAM || transcript === undefined || code.isTransient) return code;
          const asItIs: Template = {
            setting,
            pieces,
            keys: keysOf(literals.lifted, pieces),
            markers: [],
            taken: new Set(),
            transcript: () => transcript!,
            code: () => code,
          };
          shape.templates.unshift(this.withMarkers(asItIs, shape, request, compileTime) ?? asItIs);
          shape.templates.splice(MOST_TEMPLATES);
          return code;
        },
      };
    });
  }

  /**
   * Compiles the eval again, with markers for its changing names. If that gives the same code but for
   * the markers, then the compiler has made nothing of how those names are spelled.
   */
  private withMarkers(
    template: Template,
    shape: Shape,
    request: SourceToCompile,
    compileTime: CompileTime,
  ): Template | undefined {
    const { markers, taken } = marking(request, template.pieces, template.keys, shape);
    const names = namesIn({ ...template, markers, taken }, template.pieces);
    if (names === undefined || names.length === 0) return undefined;
    const pieces = template.pieces.map((piece, at) =>
      markers[at] === undefined ? piece : marker(markers[at]),
    );
    const knownSub: CompileTime["knownSub"] = (name) => compileTime.knownSub(fillerOf(name)(names));
    const frontEnd = this.newFrontEnd(
      { ...request, source: pieces.join("") },
      Object.assign(Object.create(compileTime) as CompileTime, { knownSub }),
      { literals: { candidates: literalsIn(pieces), lifted: [] } },
    );
    const recorder = new Recorder([], markedChannel(template.transcript([]), names));
    try {
      frontEnd.parse(recorder);
    } catch (error) {
      if (error instanceof Strayed || error instanceof Unwind) return undefined;
      throw error;
    }
    const marked = frontEnd.translateWithGaps(MARKER);
    if (marked === undefined) return undefined;
    const code = fillerOf(marked.piece.code)(names);
    if (!isSameCode(code, template.code([]).code, pieces, template.pieces)) return undefined;
    const [piece, body] = [fillerOf({ ...marked.piece, code: "" }), bodyFiller(marked)];
    return {
      ...template,
      pieces,
      markers,
      taken,
      transcript: fillerOf(recorder.transcript),
      code: (given) => ({ ...piece(given), body: body(given) }),
    };
  }
}
