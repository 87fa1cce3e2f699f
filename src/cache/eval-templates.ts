// A program may evaluate thousands of strings that differ only in their numbers, quoted strings and
// names of subs. Once a shape has come often, it is compiled with variables for its literals, and that
// code serves the rest.
import { readOnly, type SubBody } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { compileUnit, type Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { Literal } from "../compile/eval-literals.ts";
import type { CompilerOptions, FrontEnd } from "../compile/front-end.ts";
import { type Piece, PROGRAM } from "../compile/protocol.ts";
import { EvalSetting } from "./eval-setting.ts";
import { type Exchange, isSame, Recorder, replay } from "./transcript.ts";
import { askingFirst, renamableSub, renamed } from "./template-transcript.ts";

/** Fewer evals than this are left alone: accessors that a class builder makes run faster with constants. */
const SIGHTINGS_TO_TEMPLATE = 200;
const MOST_SHAPES = 1000;
const MOST_TEMPLATES = 8;
const LONGEST_SOURCE = 2000;

/** Literals that mean just what they do in JavaScript. */
const STRING = /'[ -&(-[\]-~]*'|"[ !#%-?A-[\]-~]*"/;
const NUMBER = /(?<![\w$.])(?:0|[1-9]\d{0,13})(?:\.\d{0,13}[1-9])?(?![\w.])/;
/** The names that are special to perl are in capitals. */
const SUB_NAME = /(?<=\bsub )_*[a-z]\w*(?![\w:'])/;
/** Only the parser can tell whether one of these is what it looks like. */
const CANDIDATE = new RegExp(`(${STRING.source}|${NUMBER.source}|${SUB_NAME.source})`);

/** The source in pieces, of which every second is a candidate. */
type Pieces = readonly string[];

interface Template {
  setting: EvalSetting;
  pieces: Pieces;
  /** By piece: the name of the variable that stands for it, if one does. */
  keys: (string | undefined)[];
  /** By piece: the full name of the sub that it names, if another name may take its place. */
  subs: (string | undefined)[];
  transcript: Exchange[];
  code: Piece;
}

interface Shape {
  sightings: number;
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

/** The rest of an eval may be parsed in another way if it mentions a sub that it defines. */
function isMentionedOnce(name: string, source: string): boolean {
  return source.indexOf(name) === source.lastIndexOf(name);
}

function shapeOf(pieces: Pieces): string {
  let shape = pieces[0];
  for (let at = 1; at < pieces.length; at += 2) shape += kindOf(pieces[at]) + pieces[at + 1];
  return shape;
}

function fits(
  { setting, pieces, keys, subs }: Template,
  request: SourceToCompile,
  given: Pieces,
): boolean {
  if (given.length !== pieces.length || !setting.isThatOf(request)) return false;
  return given.every((piece, at) => {
    if (at % 2 === 0 || (keys[at] === undefined && subs[at] === undefined))
      return piece === pieces[at];
    return (
      kindOf(piece) === kindOf(pieces[at]) &&
      (subs[at] === undefined || isMentionedOnce(piece, request.source))
    );
  });
}

/** Where an offset in one source is in another of the same shape. */
function movedOffset(offset: number, from: Pieces, to: Pieces): number {
  let moved = offset;
  for (let at = 0, end = from[0].length; end <= offset; end += from[++at].length)
    moved += to[at].length - from[at].length;
  return moved;
}

function withLiterals(
  request: SourceToCompile,
  pieces: Pieces,
  keys: Template["keys"],
): SourceToCompile {
  const variables = { ...request.variables };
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
    const shape = this.shapeNamed(shapeOf(pieces));
    for (const template of shape.templates)
      if (fits(template, request, pieces)) return this.reuse(template, request, pieces);
    if (++shape.sightings % (SIGHTINGS_TO_TEMPLATE / 2) !== 0 || source.includes("__FILE__"))
      return undefined;
    const setting = EvalSetting.of(request);
    return setting && this.learn(shape, setting, request, pieces);
  }

  private shapeNamed(name: string): Shape {
    let shape = this.shapes.get(name);
    if (shape !== undefined) return shape;
    if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
    this.shapes.set(name, (shape = { sightings: 0, templates: [] }));
    return shape;
  }

  private reuse(template: Template, request: SourceToCompile, pieces: Pieces): SubBody {
    const { code, keys, subs } = template;
    const names = new Map<string, string>();
    subs.forEach((from, at) => {
      if (from !== undefined)
        names.set(from, from.slice(0, -template.pieces[at].length) + pieces[at]);
    });
    const transcript = names.size === 0 ? template.transcript : renamed(template.transcript, names);
    return compileUnit(withLiterals(request, pieces, keys), (compileTime): Translator => {
      let frontEnd: FrontEnd | undefined;
      compileTime.record.ownOffset = (offset) =>
        frontEnd ? offset : movedOffset(offset, template.pieces, pieces);
      return {
        parse: (program) => {
          const holds =
            code.assumptions.every(([name, sub]) => isSame(compileTime.knownSub(name), sub)) &&
            replay(transcript, program, 0) === transcript;
          return holds
            ? undefined
            : (frontEnd = this.newFrontEnd(request, compileTime, {})).parse(program);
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
    let end = 0;
    const all = pieces.map((piece, at): Literal => {
      const start = end;
      return { start, end: (end += piece.length), value: valueOf(piece), name: `__literal${at}` };
    });
    const literals = { candidates: all.filter((_, at) => at % 2 === 1), lifted: [] as Literal[] };
    const keyOf = ({ name }: Literal): string => `$${name}`;
    return compileUnit(withLiterals(request, pieces, all.map(keyOf)), (compileTime): Translator => {
      const frontEnd = this.newFrontEnd(request, compileTime, { literals });
      let transcript: Exchange[] | undefined;
      return {
        parse: (program) => {
          const recorder = new Recorder([], program);
          const data = frontEnd.parse(recorder);
          if (data === undefined) transcript = askingFirst(recorder.transcript);
          return data;
        },
        translate: (key) => {
          const code = frontEnd.translate(key);
          if (key !== PROGRAM || transcript === undefined || code.isTransient) return code;
          const keys = all.map((each) =>
            literals.lifted.includes(each) ? keyOf(each) : undefined,
          );
          const subs = pieces.map((piece, at) =>
            at % 2 === 1 && kindOf(piece) === "a" && isMentionedOnce(piece, request.source)
              ? renamableSub(piece, transcript!, code)
              : undefined,
          );
          shape.templates.unshift({ setting, pieces, keys, subs, transcript, code });
          shape.templates.splice(MOST_TEMPLATES);
          return code;
        },
      };
    });
  }
}
