// Stands in for the front end, and calls on it only for what the cache lacks.
import type { Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { Channel, DataSection, Key, Piece } from "../compile/protocol.ts";
import type { Entry } from "./cache-file.ts";
import { type Exchange, isSame, Recorder, replay, startsWith } from "./transcript.ts";

/** Where a unit's entries are kept. */
export interface Slot {
  /** One for each way in which the unit has been seen to parse. */
  readonly stored: readonly Entry[];
  /** Called again whenever an entry gains a piece. */
  store(entry: Entry): void;
}

export class CachedUnit implements Translator {
  /** Undefined while the unit is being parsed, and for good if that fails. */
  private entry: Entry | undefined;
  private pieces = new Map<Key, Piece>();
  private frontEnd: Translator | undefined;

  constructor(
    private readonly slot: Slot,
    private readonly compileTime: CompileTime,
    private readonly newFrontEnd: () => Translator,
  ) {}

  parse(program: Channel): DataSection | undefined {
    const untried = new Set(this.slot.stored);
    let done: Exchange[] = [];
    for (;;) {
      const entry = [...untried].find(({ transcript }) => startsWith(transcript, done));
      if (entry === undefined) break;
      untried.delete(entry);
      this.entry = entry;
      this.pieces = entry.pieces;
      this.frontEnd = undefined;
      done = replay(entry.transcript, program, done.length);
      if (done === entry.transcript) return entry.data;
    }
    this.entry = undefined;
    this.pieces = new Map();
    const recorder = new Recorder(done, program);
    this.frontEnd = this.newFrontEnd();
    const data = this.frontEnd.parse(recorder);
    this.entry = { transcript: recorder.transcript, data, pieces: this.pieces };
    return data;
  }

  translate(key: Key): Piece {
    const stored = this.pieces.get(key);
    if (stored?.assumptions.every(([name, sub]) => isSame(this.compileTime.knownSub(name), sub)))
      return stored;
    if (this.frontEnd === undefined) {
      // Parsing against the whole transcript gives the tree again, and runs nothing.
      const frontEnd = this.newFrontEnd();
      frontEnd.parse(new Recorder(this.entry!.transcript, this.compileTime));
      this.frontEnd = frontEnd;
    }
    const piece = this.frontEnd.translate(key);
    if (piece.isTransient) return piece;
    this.pieces.set(key, piece);
    if (this.entry !== undefined) this.slot.store(this.entry);
    return piece;
  }
}
