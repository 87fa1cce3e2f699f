// Stands in for the front end, and calls on it only for what the cache lacks.
import type { Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { FrontEnd } from "../compile/front-end.ts";
import type { Channel, DataSection, Key, Piece } from "../compile/protocol.ts";
import type { Entry } from "./cache-file.ts";
import { KeptOutline, KeptPiece } from "./kept.ts";
import { Playback } from "./playback.ts";
import { type Exchange, isSame, Recorder, replay, startsWith } from "./transcript.ts";

/** Where a unit's entries are kept. */
export interface Slot {
  /** Names the code in JavaScript's stack traces and profiles. */
  readonly label: string;
  /** One for each way in which the unit has been seen to parse. */
  readonly stored: readonly Entry[];
  /** Called again whenever an entry gains a piece. */
  store(entry: Entry): void;
}

export class CachedUnit implements Translator {
  /** Undefined while the unit is being parsed, and for good if that fails. */
  private entry: Entry | undefined;
  private pieces!: Map<Key, KeptPiece>;
  /** One that has parsed the whole unit. */
  private frontEnd: FrontEnd | undefined;
  private subReader: { frontEnd: FrontEnd; playback: Playback } | undefined;

  constructor(
    private readonly slot: Slot,
    private readonly compileTime: CompileTime,
    private readonly newFrontEnd: () => FrontEnd,
  ) {}

  private adopt(entry: Entry | undefined): void {
    this.entry = entry;
    this.pieces = entry?.pieces ?? new Map();
    this.frontEnd = this.subReader = undefined;
  }

  parse(program: Channel): DataSection | undefined {
    let done: Exchange[] = [];
    for (const entry of this.slot.stored) {
      if (!startsWith(entry.transcript, done)) continue;
      this.adopt(entry);
      done = replay(entry.transcript, program, done.length);
      if (done === entry.transcript) return entry.data;
    }
    this.adopt(undefined);
    const recorder = new Recorder(done, program);
    const frontEnd = (this.frontEnd = this.newFrontEnd());
    const data = frontEnd.parse(recorder);
    const outline = new KeptOutline(frontEnd.outline());
    this.entry = { transcript: recorder.transcript, data, outline, pieces: this.pieces };
    return data;
  }

  translate(key: Key): Piece {
    const { label } = this.slot;
    const stored = this.pieces.get(key)?.get(label);
    if (stored?.assumptions.every(([name, sub]) => isSame(this.compileTime.knownSub(name), sub)))
      return stored;
    const piece = (this.frontEnd ?? this.parseSub(key) ?? this.parseAgain()).translate(key);
    if (piece.isTransient) return piece;
    this.pieces.set(key, new KeptPiece().link(piece, label));
    if (this.entry !== undefined) this.slot.store(this.entry);
    return piece;
  }

  /** Undefined unless the key is that of a sub which can be parsed without the rest of its file. */
  private parseSub(key: Key): FrontEnd | undefined {
    if (this.subReader === undefined) {
      const outline = this.entry!.outline.get();
      if (!outline) return undefined;
      const frontEnd = this.newFrontEnd();
      frontEnd.restoreOutline(outline);
      this.subReader = { frontEnd, playback: new Playback(this.entry!.transcript) };
    }
    const { frontEnd, playback } = this.subReader;
    return frontEnd.parseSub(key, playback) ? frontEnd : undefined;
  }

  /** Parsing against the whole transcript gives the tree again, and runs nothing. */
  private parseAgain(): FrontEnd {
    const frontEnd = this.newFrontEnd();
    frontEnd.parse(new Recorder(this.entry!.transcript, this.compileTime));
    return (this.frontEnd = frontEnd);
  }
}
