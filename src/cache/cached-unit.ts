// Stands in for the front end, and calls on it only for what the cache lacks.
import { fromChars, raise } from "../../runtime/index.ts";
import type { Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { CompilerOptions, FrontEnd } from "../compile/front-end.ts";
import type { Action, Channel, DataSection, Key, Piece } from "../compile/protocol.ts";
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

/** Thrown to stop the parser where the unit once failed. */
const END_OF_TRANSCRIPT = Symbol();

function codeRunBy(action: Action | undefined): Key | undefined {
  if (action?.kind === "begin") return action.body;
  return action?.kind === "use" && typeof action.list === "string" ? action.list : undefined;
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
    /** The unit's name in messages, which for an eval differs from one time to the next. */
    private readonly file: string,
    private readonly compileTime: CompileTime,
    private readonly newFrontEnd: (options?: CompilerOptions) => FrontEnd,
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
      if (done !== entry.transcript) continue;
      return entry.error === undefined ? entry.data : raise(fromChars(entry.error.join(this.file)));
    }
    const { pieces } = this;
    this.adopt(undefined);
    // The next run will need the code of the steps that an entry has served before it proved wrong.
    for (const key of done.flatMap(({ action }) => codeRunBy(action) ?? []))
      if (pieces.has(key)) this.pieces.set(key, pieces.get(key)!);
    return this.parseAfter(done, program);
  }

  /** A unit that fails is kept too: many modules try, in an eval, to load what is not there. */
  private parseAfter(done: Exchange[], program: Channel): DataSection | undefined {
    const recorder = new Recorder(done, program);
    const { transcript } = recorder;
    const { pieces } = this;
    let error: string[] | undefined;
    const frontEnd = (this.frontEnd = this.newFrontEnd({
      onError: ({ message, source }) => {
        if (!source.includes(this.file)) error = message.split(this.file);
      },
    }));
    try {
      const data = frontEnd.parse(recorder);
      this.entry = { transcript, data, outline: new KeptOutline(frontEnd.outline()), pieces };
      return data;
    } catch (thrown) {
      const { action, outcome } = transcript.at(-1)!;
      if (error !== undefined || (action !== undefined && outcome === undefined)) {
        const outline = new KeptOutline(() => "");
        this.entry = { transcript, data: undefined, error, outline, pieces, isNew: true };
        this.slot.store(this.entry);
      }
      throw thrown;
    }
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
    const stop = (): never => {
      throw END_OF_TRANSCRIPT;
    };
    const frontEnd = this.newFrontEnd({ onError: stop });
    const recorder = new Recorder(this.entry!.transcript, this.compileTime);
    try {
      frontEnd.parse({
        ask: (question) => recorder.ask(question),
        perform: (action) => (recorder.isAtDeath ? stop() : recorder.perform(action)),
      });
    } catch (thrown) {
      if (thrown !== END_OF_TRANSCRIPT) throw thrown;
    }
    return (this.frontEnd = frontEnd);
  }
}
