/** `$1`, `$&`, `@-`, `%+` and the rest, all read from the last successful match in scope. */
import {
  defineSpecialVariables,
  failReadOnly,
  fromChars,
  type Glob,
  keyOf,
  newArray,
  temporary,
  type Value,
  VirtualArray,
  VirtualHash,
} from "../core/index.ts";
import { installNamedCapture, tieObject } from "./named-capture-class.ts";
import { lastMatch, type Match } from "./match.ts";
import { sliceOf } from "../ops/growth.ts";

/** `$1` and up; 0 is `$&`. */
export function capture(index: number): Value {
  return lastMatch()?.value(index);
}

/** `$+{name}`: the leftmost group of that name that is set. */
export function namedCapture(name: string): Value {
  const match = lastMatch();
  for (const group of match?.program.tree.names.get(name) ?? []) {
    const value = match!.value(group);
    if (value !== undefined) return value;
  }
  return undefined;
}

class MatchArray extends VirtualArray {
  constructor(
    private readonly lengthIn: (match: Match) => number,
    private readonly element: (match: Match, index: number) => Value,
  ) {
    super();
  }

  get length(): number {
    const match = lastMatch();
    return match === undefined ? 0 : this.lengthIn(match);
  }

  get(index: Value): Value {
    const match = lastMatch();
    const offset = this.offsetOf(index);
    return match === undefined || offset < 0 ? undefined : this.element(match, offset);
  }

  set(): never {
    return failReadOnly();
  }

  resize(): never {
    return failReadOnly();
  }
}

/** `%+`; or with `hasAll` `%-`, which lists every group of each name. */
export class NamedCaptures extends VirtualHash {
  constructor(private readonly hasAll: boolean) {
    super();
  }

  get(key: Value): Value {
    if (!this.hasAll) return namedCapture(keyOf(key));
    const groups = lastMatch()?.program.tree.names.get(keyOf(key));
    return groups && newArray(groups.map(capture));
  }

  exists(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  protected listKeys(): Value[] {
    const names = Array.from(lastMatch()?.program.tree.names.keys() ?? [], fromChars);
    return names.filter((name) => this.exists(name));
  }

  set(): never {
    return failReadOnly();
  }

  delete(): never {
    return failReadOnly();
  }

  /** In perl these hashes are tied, and `tied` shows it. */
  tiedTo(): Value {
    return tieObject(this.hasAll);
  }

  protected override clear(): never {
    return failReadOnly();
  }
}

function underKeepCopy(name: string): (match: Match) => Value {
  const read = scalarReader(name)!;
  return (match) => (match.pattern.keepsCopy ? read(match) : undefined);
}

function scalarReader(name: string): ((match: Match) => Value) | undefined {
  switch (name) {
    case "&":
      return (match) => match.value(0);
    case "`":
      return (match) => match.flagged(sliceOf(match.subject, 0, match.start));
    case "'":
      return (match) => match.flagged(sliceOf(match.subject, match.end, match.subject.length));
    case "\rATCH":
      return underKeepCopy("&");
    case "\x10REMATCH":
      return underKeepCopy("`");
    case "\x10OSTMATCH":
      return underKeepCopy("'");
    case "+":
      return (match) => (match.lastSet === 0 ? undefined : match.value(match.lastSet));
    case "\x0e":
      return (match) => (match.lastClosed === 0 ? undefined : match.value(match.lastClosed));
  }
  const index = /^[1-9]\d*$/.test(name) ? Number(name) : 0;
  return index === 0 ? undefined : (match) => match.value(index);
}

function defineContainers(glob: Glob): void {
  let array: MatchArray | undefined;
  switch (glob.name) {
    case "-":
      array = new MatchArray(
        (match) => match.lastSet + 1,
        (match, index) => match.characterOffset(index, false),
      );
      break;
    case "+":
      array = new MatchArray(
        (match) => match.program.groupCount + 1,
        (match, index) => match.characterOffset(index, true),
      );
      break;
    case "\x03APTURE":
      array = new MatchArray(
        (match) => match.lastSet,
        (match, index) => match.value(index + 1),
      );
      break;
    case "\x03APTURE_ALL":
      break;
    default:
      return;
  }
  installNamedCapture();
  glob.setArray(array && temporary(array));
  glob.setHash(temporary(new NamedCaptures(glob.name === "-" || array === undefined)));
}

function defineMatchVariable(glob: Glob): void {
  defineContainers(glob);
  const read = scalarReader(glob.name);
  if (read === undefined) return;
  glob.scalar.extend().magic = {
    get(): Value {
      const match = lastMatch();
      return match && read(match);
    },
    set: failReadOnly,
    localize: () => () => {},
  };
}

export function installMatchVariables(): void {
  defineSpecialVariables(defineMatchVariable);
}
