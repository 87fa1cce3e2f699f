// What socket-pipes.ts asks of pipe-thread.ts.

export type PipeRequest =
  | [action: "pair", address: string, token: string]
  | [action: "relay", address: string, token: string, progress: Int32Array]
  | [action: "block", descriptor: number, blocks: boolean]
  | [action: "close", descriptor: number];

/** The layout of a relay's progress: how many bytes it has passed on, and whether those are all. */
export const RELAYED = 0;
export const ENDED = 1;
