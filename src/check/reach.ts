// Goes from the scripts through the user's own code, to tell how much each obstacle there matters.
// All of that code is taken to be meant to run, unless every way to it is guarded.
import { moduleName } from "../link/program.ts";
import type { Range } from "../parse/ast.ts";
import { Calls, type Target } from "./calls.ts";
import { type Cause, missingFile, RUN_TIME_LOAD } from "./causes.ts";
import type { Body, Link, PerlFile, Way } from "./files.ts";
import { causeOfMethod } from "./known-methods.ts";
import { Libraries, linkAt } from "./libraries.ts";
import { causeOfLoadingC } from "./parts-in-c.ts";
import type { Reader } from "./reader.ts";
import { Guard, type Step } from "./steps.ts";

/** An obstacle, at the last place on the way to it that is the user's. */
export interface Finding extends Range {
  file: PerlFile;
  cause: Cause;
  severity: "error" | "warning";
  /** How that place is reached. */
  before: Link[];
  way: Way;
}

interface Arrival {
  /** The strongest guard on the least guarded way. */
  guard: Guard;
  chain: Link[];
}

/** What a call runs into. */
interface Encounter {
  cause: Cause;
  isSure: boolean;
  way: Way;
}

interface Edge {
  step: Step;
  to: Body;
  text: string;
}

const HERE: Way = { text: "is here", chain: [] };

/** Portable code requires these only once it has looked at the platform. */
const OF_OTHER_SYSTEMS = /^(?:Win32|VMS|Mac|OS2|Cygwin)/;

class Reach {
  private readonly calls: Calls;
  private readonly libraries: Libraries;
  private readonly files: PerlFile[];
  private readonly edges = new Map<Body, Edge[]>();
  private readonly arrivals = new Map<Body, Arrival>();
  /** The classes that the user's code makes objects of. */
  private readonly classes = new Set<string>();
  private readonly packages: Set<string>;

  constructor(private readonly reader: Reader) {
    this.files = reader.ownFiles;
    this.calls = new Calls(reader);
    this.libraries = new Libraries(reader, this.calls);
    this.packages = new Set(this.files.flatMap((file) => [...file.declarations.packages]));
    for (const body of this.files.flatMap((file) => [file.main, ...file.allSubs().values()])) {
      const edges = body.steps.flatMap((step) => this.edgeOf(step, body) ?? []);
      this.edges.set(body, edges);
      for (const step of body.steps)
        if (step.kind === "method" && step.name === "new" && step.className)
          this.classes.add(step.className);
    }
  }

  private edgeOf(step: Step, body: Body): Edge | undefined {
    const loaded = this.reader.loads.get(step);
    if (typeof loaded === "object" && "file" in loaded && "name" in step)
      return { step, to: loaded.file.main, text: `loads ${moduleName(step.name)}` };
    const target = this.calls.targetOf(step, body);
    return target?.body.file.isOwn
      ? { step, to: target.body, text: `calls ${target.name}` }
      : undefined;
  }

  private guardAt({ start, guard }: Step, body: Body): Guard {
    if (start >= body.file.skipsAt) return Guard.optional;
    // Which way a condition goes is up to the program's input, so it protects from nothing.
    const own = guard === Guard.conditional ? Guard.none : guard;
    return Math.max(own, this.arrivals.get(body)!.guard) as Guard;
  }

  private arrive(start: Body, first: Arrival): void {
    const queue: [Body, Arrival][] = [[start, first]];
    for (const [body, arrival] of queue) {
      if (arrival.guard >= (this.arrivals.get(body)?.guard ?? Infinity)) continue;
      this.arrivals.set(body, arrival);
      for (const { step, to, text } of this.edges.get(body) ?? []) {
        const chain = [...arrival.chain, linkAt(body, step, text)];
        queue.push([to, { guard: this.guardAt(step, body), chain }]);
      }
    }
  }

  /** Starts from what nothing leads to, and then from what only leads to itself. */
  private arriveAtRest(bodies: Body[], arrivalAt: (body: Body) => Arrival): void {
    const led = new Set([...this.edges.values()].flat().map(({ to }) => to));
    for (const body of bodies) if (!led.has(body)) this.arrive(body, arrivalAt(body));
    for (const body of bodies) if (!this.arrivals.has(body)) this.arrive(body, arrivalAt(body));
  }

  findings(): Finding[] {
    const start: Arrival = { guard: Guard.none, chain: [] };
    const led = new Set([...this.edges.values()].flat().map(({ to }) => to));
    for (const { main, isScript } of this.files)
      if (isScript || !led.has(main)) this.arrive(main, start);
    // A file's subs come before the files that only those subs load.
    for (const rest = new Set(this.files); rest.size > 0;) {
      const reached = [...rest].filter(({ main }) => this.arrivals.has(main));
      if (reached.length === 0) this.arrive([...rest][0].main, start);
      const subs = reached.flatMap((file) => [...file.allSubs().values()]);
      this.arriveAtRest(subs, ({ file }) => this.arrivals.get(file.main)!);
      for (const file of reached) rest.delete(file);
    }
    const bodies = [...this.edges.keys()];
    return [
      ...this.files.flatMap((file) => this.deathsIn(file)),
      ...bodies.flatMap((body) => body.steps.flatMap((step) => this.findingsAt(step, body))),
    ];
  }

  private deathsIn(file: PerlFile): Finding[] {
    const { guard, chain: before } = this.arrivals.get(file.main)!;
    if (guard === Guard.optional) return [];
    const severity = guard === Guard.none ? "error" : "warning";
    return file.deaths.map((death) => ({ ...death, file, severity, before }));
  }

  private findingsAt(step: Step, body: Body): Finding[] {
    const guard = this.guardAt(step, body);
    if (guard === Guard.optional) return [];
    const { file } = body;
    const { start, end } = step;
    const before = this.arrivals.get(body)!.chain;
    const finding = (cause: Cause | undefined, isSure = true, way = HERE): Finding[] => {
      const severity = isSure && guard === Guard.none ? "error" : "warning";
      return cause ? [{ file, start, end, cause, severity, before, way }] : [];
    };
    if (step.kind === "loadC") return finding(causeOfLoadingC(step.module));
    if (step.kind === "obstacle") {
      if (step.cause !== RUN_TIME_LOAD) return finding(step.cause);
      return file.isTest ? [] : finding(step.cause, false);
    }
    if (step.kind === "load") {
      const loaded = this.reader.loads.get(step);
      if (typeof loaded === "object" && "death" in loaded)
        return finding(loaded.death.cause, true, this.reader.compiler.wayOf(loaded.death));
      if (loaded !== "absent") return [];
      if (step.mayBeInline && this.packages.has(moduleName(step.name))) return [];
      if (step.guard !== Guard.none && OF_OTHER_SYSTEMS.test(step.name)) return [];
      // A program that changes @INC as it runs may know where a module is.
      return finding(missingFile(step.name), !file.declarations.changesSearchPath);
    }
    return this.obstaclesOfCall(step, body).flatMap(({ cause, isSure, way }) =>
      finding(cause, isSure, way),
    );
  }

  private obstaclesOfCall(step: Step, body: Body): Encounter[] {
    const known = this.calls.targetOf(step, body);
    if (known?.body.file.isOwn) return [];
    if (step.kind !== "method") return known ? this.obstaclesIn(known, true) : [];
    const { name, className } = step;
    const isSure = className !== undefined;
    // An object whose class cannot be told may be of any class in use.
    const likely = name === "new" ? [] : [...this.classes];
    return (isSure ? [className || step.package] : likely).flatMap((each) => {
      const cause = causeOfMethod(this.calls.ancestry(each), name, this.reader.lacksSockets);
      if (cause !== undefined) return { cause, isSure, way: HERE };
      const target = known ?? this.calls.method(each, name, body);
      return target ? this.obstaclesIn(target, isSure) : [];
    });
  }

  /** Whatever needs one builtin of a kind, such as `socket`, needs several: the surest stands for all. */
  private obstaclesIn(target: Target, isCalled: boolean): Encounter[] {
    const all = this.libraries.obstaclesIn(target);
    return all
      .filter(
        ({ cause }, at) =>
          cause.module || all.findIndex((each) => each.cause.id === cause.id) === at,
      )
      .map(({ cause, doubts, chain }) => ({
        cause,
        isSure: isCalled && doubts === 0,
        way: { text: `calls ${target.name}`, chain },
      }));
  }
}

export function findingsOf(reader: Reader): Finding[] {
  return new Reach(reader).findings();
}
