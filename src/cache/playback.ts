// Serves the parser from the middle of a transcript, for one sub.
import type { Answer, Channel, Key, Place, Recording } from "../compile/protocol.ts";
import { type Exchange, keyOf } from "./transcript.ts";

export class Playback implements Recording {
  /** The answers to each question, each with the exchange from which it held. */
  private readonly answers = new Map<string, { from: number; answer: Answer }[]>();
  /** The exchange that ends with each sub's definition. */
  private readonly definitions = new Map<Key, { index: number; place: Place }>();

  constructor(private readonly transcript: readonly Exchange[]) {
    transcript.forEach(({ answers, action }, from) => {
      if (action?.kind === "sub")
        this.definitions.set(action.body, { index: from, place: action.place });
      for (const [question, answer] of answers) {
        const key = keyOf(question);
        if (!this.answers.get(key)?.push({ from, answer }))
          this.answers.set(key, [{ from, answer }]);
      }
    });
  }

  resume(sub: Key, actions: number): { place: Place; channel: Channel } | undefined {
    const definition = this.definitions.get(sub);
    if (definition === undefined) return undefined;
    // Some warnings depend on the text before the sub, so none is given again. Without them the
    // parser's actions would be out of step with those of the transcript.
    const inside = this.transcript.slice(actions, definition.index);
    if (inside.some(({ action }) => action?.kind === "warn")) return undefined;
    let position = actions;
    const channel: Channel = {
      ask: (question) => {
        if (question[0] === "warning") return false;
        const history = this.answers.get(keyOf(question));
        return history?.findLast(({ from }) => from <= position)?.answer ?? null;
      },
      perform: () => this.transcript[position++].outcome!,
    };
    return { place: definition.place, channel };
  }
}
