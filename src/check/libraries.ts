// What a call into a library runs into. A library has much code for other platforms and other uses,
// so only what it is sure to do is followed, or what lies behind a few conditions at most.
import { moduleName } from "../link/program.ts";
import type { Calls, Target } from "./calls.ts";
import { type Cause, missingFile, RUN_TIME_LOAD } from "./causes.ts";
import type { Body, Link } from "./files.ts";
import { causeOfLoadingC } from "./parts-in-c.ts";
import type { Reader } from "./reader.ts";
import { Guard, type Step } from "./steps.ts";

export interface Obstacle {
  cause: Cause;
  chain: Link[];
  /** How many conditions lie on the way. */
  doubts: number;
}

const MOST_DOUBTS = 2;
const LONGEST_CHAIN = 30;

export function linkAt({ file }: Body, { start }: Step, text: string): Link {
  return { file: file.label, line: file.lineAt(start), text };
}

export class Libraries {
  private readonly found = new Map<string, Obstacle[]>();

  constructor(
    private readonly reader: Reader,
    private readonly calls: Calls,
  ) {}

  /** `doubts` is how many conditions lie before the call. */
  obstaclesIn(target: Target, doubts: number = 0, depth: number = 0): Obstacle[] {
    const key = `${target.name} ${target.receiver} ${doubts}`;
    if (target.body.file.isOwn || depth > LONGEST_CHAIN) return [];
    if (!this.found.has(key)) {
      // For a sub that leads back to itself.
      this.found.set(key, []);
      const all = target.body.steps.flatMap((step) => {
        const after = doubts + (step.guard === Guard.conditional ? 1 : 0);
        const isFollowed = step.guard <= Guard.conditional && after <= MOST_DOUBTS;
        return isFollowed ? this.obstaclesAt(step, target, after, depth) : [];
      });
      const surest = all.sort((a, b) => b.doubts - a.doubts || b.chain.length - a.chain.length);
      const byCause = new Map(surest.map((each) => [each.cause.message, each]));
      this.found.set(key, [...byCause.values()].reverse());
    }
    return this.found.get(key)!;
  }

  private obstaclesAt(step: Step, within: Target, doubts: number, depth: number): Obstacle[] {
    const { body, receiver } = within;
    const here = (cause: Cause | undefined, text: string, rest: Link[] = []): Obstacle[] =>
      cause ? [{ cause, chain: [linkAt(body, step, text), ...rest], doubts }] : [];
    if (step.kind === "obstacle")
      return step.cause === RUN_TIME_LOAD ? [] : here(step.cause, "uses it");
    if (step.kind === "loadC") return here(causeOfLoadingC(step.module), "loads its C");
    if (step.kind === "load") {
      const text = `loads ${moduleName(step.name)}`;
      // What a library loads only sometimes is mostly optional, and dear to compile.
      if (doubts > 0 || step.mayBeInline) return [];
      const loaded = this.reader.load(step.name, step.package);
      if (loaded === "absent") return here(missingFile(step.name), text);
      if (loaded === "present" || "file" in loaded) return [];
      return here(loaded.death.cause, text, this.reader.compiler.wayOf(loaded.death).chain);
    }
    const target = this.calls.targetOf(step, body, receiver);
    if (target === undefined) return [];
    return this.obstaclesIn(target, doubts, depth + 1).map((obstacle) => ({
      ...obstacle,
      chain: [linkAt(body, step, `calls ${target.name}`), ...obstacle.chain],
    }));
  }
}
