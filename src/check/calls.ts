// Finds the sub that a call goes to.
import { findStash, parentsOf } from "../../runtime/index.ts";
import { moduleFile } from "../link/program.ts";
import type { Body } from "./files.ts";
import type { Reader } from "./reader.ts";
import { OWN_CLASS, type Step } from "./steps.ts";

export interface Target {
  /** The sub's full name. */
  name: string;
  body: Body;
  /** For a method, the class that it is called on. */
  receiver?: string;
}

export class Calls {
  private readonly ownSubs = new Map<string, Body>();
  private readonly ownParents = new Map<string, string[]>();

  constructor(private readonly reader: Reader) {
    for (const file of reader.ownFiles) {
      for (const [name, body] of file.allSubs()) this.ownSubs.set(name, body);
      for (const [heir, parents] of file.declarations.parents) this.ownParents.set(heir, parents);
    }
  }

  /** `receiver` is that of the method which has the step. */
  targetOf(step: Step, caller: Body, receiver?: string): Target | undefined {
    if (step.kind === "call") return this.sub(step.name, caller);
    if (step.kind !== "method" || step.className === undefined) return undefined;
    const className = step.className === OWN_CLASS ? (receiver ?? step.package) : step.className;
    if (!step.name.startsWith("SUPER::")) return this.method(className, step.name, caller);
    const name = step.name.slice("SUPER::".length);
    const inherited = this.firstOf(this.ancestry(step.package).slice(1), name, caller);
    return inherited && { ...inherited, receiver: className };
  }

  method(className: string, name: string, caller: Body): Target | undefined {
    const found = this.firstOf(this.ancestry(className), name, caller);
    return found && { ...found, receiver: className };
  }

  private firstOf(classes: string[], name: string, caller: Body): Target | undefined {
    for (const className of classes) {
      const target = this.sub(`${className}::${name}`, caller);
      if (target !== undefined) return target;
    }
    return undefined;
  }

  /** A class, and then those that it inherits from. */
  ancestry(className: string, seen = new Set<string>()): string[] {
    if (seen.has(className)) return [];
    seen.add(className);
    const stash = findStash(className);
    const parents = [...(stash ? parentsOf(stash) : []), ...(this.ownParents.get(className) ?? [])];
    return [className, ...parents.flatMap((parent) => this.ancestry(parent, seen))];
  }

  private sub(name: string, caller: Body): Target | undefined {
    const body = caller.file.sub(name) ?? this.ownSubs.get(name) ?? this.librarySub(name);
    return body && { name, body };
  }

  /** It is looked for in its package's file, and then in those of the packages around that. */
  private librarySub(name: string): Body | undefined {
    const parts = name.split("::");
    if (findStash(parts.slice(0, -1).join("::"))?.globs.get(parts.at(-1)!)?.code === undefined)
      return undefined;
    for (let length = parts.length - 1; length > 0; length--) {
      const body = this.reader.fileNamed(moduleFile(parts.slice(0, length).join("::")))?.sub(name);
      if (body !== undefined) return body;
    }
    return undefined;
  }
}
