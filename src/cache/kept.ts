// The parts of an entry that a run may not need. Each stays as bytes until it is asked for.
import { Script } from "node:vm";
import * as runtime from "../../runtime/index.ts";
import type { Piece } from "../compile/protocol.ts";
import { packRecord, unpackRecord } from "./record.ts";

const OPENING = "(function (runtime) { ";
const CLOSING = " })";

/** A piece of a unit, with V8's bytecode for it. */
export class KeptPiece {
  private piece: Piece | undefined;
  /** Set while `record` lacks bytecode that this V8 accepts. */
  private unsaved: Script | undefined;

  constructor(private record?: Buffer) {}

  get hasChanged(): boolean {
    return this.unsaved !== undefined;
  }

  /** `label` names the code in JavaScript's stack traces and profiles. */
  link(piece: Piece, label: string, cachedData?: Buffer): this {
    const text = OPENING + piece.code + CLOSING;
    const script = new Script(text, { filename: label, cachedData });
    // Fresh code is a chain of small strings, many times the size of the flat one that V8 has made.
    piece.code = text.slice(OPENING.length, -CLOSING.length);
    piece.body = script.runInThisContext()(runtime);
    this.piece = piece;
    if (script.cachedDataRejected !== false) this.unsaved = script;
    return this;
  }

  /** Undefined if it is damaged. */
  get(label: string): Piece | undefined {
    const fields = this.piece === undefined ? unpackRecord(this.record!, 3) : undefined;
    if (fields !== undefined) {
      const [description, code, bytecode] = fields;
      const piece: Piece = JSON.parse(description.toString());
      piece.code = code.toString();
      this.link(piece, label, bytecode);
    }
    return this.piece;
  }

  encode(): Buffer {
    if (this.unsaved === undefined) return this.record!;
    const { code, ...description } = this.piece!;
    // Made after a run, the bytecode is that of just the functions that were called.
    const bytecode = this.unsaved.createCachedData();
    return packRecord([Buffer.from(JSON.stringify(description)), Buffer.from(code), bytecode]);
  }
}

/** What the front end needs to parse one sub of a unit by itself. */
export class KeptOutline {
  constructor(private readonly source: Buffer | (() => string)) {}

  get(): string | undefined {
    const { source } = this;
    return typeof source === "function" ? source() : unpackRecord(source, 1)?.[0].toString();
  }

  encode(): Buffer {
    const { source } = this;
    return typeof source === "function" ? packRecord([Buffer.from(source())]) : source;
  }
}
