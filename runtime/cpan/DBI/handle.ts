// What DBI keeps for a handle. The program holds the outer hash, which is tied to the inner one; the
// driver's methods get the inner one, which holds the attributes.
import {
  fail,
  integer,
  keep,
  newArray,
  PerlArray,
  PerlHash,
  Referent,
  release,
  retain,
  type Scalar,
  scalarOf,
  type Stash,
  state,
  type Value,
  warnText,
} from "../../core/index.ts";
import { fixArray } from "../../builtins/restricted.ts";
import * as host from "../../host/index.ts";
import { TiedHash } from "../../tie/hash.ts";
import type { Connection, Statement } from "./driver-types.ts";
import { neat } from "./neat.ts";

/** The numbers are DBI's, since `dump_handle` shows them. */
export const FLAG = {
  COMSET: 0x1,
  IMPSET: 0x2,
  Active: 0x4,
  InactiveDestroy: 0x8,
  Warn: 0x10,
  CompatMode: 0x20,
  ChopBlanks: 0x40,
  RaiseError: 0x80,
  PrintError: 0x100,
  AutoCommit: 0x200,
  LongTruncOk: 0x400,
  MultiThread: 0x800,
  HandleSetErr: 0x1000,
  ShowErrorStatement: 0x2000,
  BegunWork: 0x4000,
  HandleError: 0x8000,
  Profile: 0x10000,
  TaintIn: 0x20000,
  TaintOut: 0x40000,
  Executed: 0x80000,
  PrintWarn: 0x100000,
  Callbacks: 0x200000,
  AutoInactiveDestroy: 0x400000,
  RaiseWarn: 0x800000,
} as const;

const NOT_INHERITED =
  FLAG.IMPSET |
  FLAG.Active |
  FLAG.InactiveDestroy |
  FLAG.AutoCommit |
  FLAG.BegunWork |
  FLAG.Executed |
  FLAG.Callbacks;

const OF_A_DRIVER = FLAG.Warn | FLAG.Active | FLAG.AutoCommit | FLAG.PrintWarn;

export const DEFAULT_LONG_READ_LENGTH = 80;

export type HandleType = "dr" | "db" | "st";

/** By inner hash. Null once `take_imp_data` has emptied the handle. */
const handles = /* @__PURE__ */ new WeakMap<PerlHash, Handle | null>();

/** The handle that `$DBI::err` and its kin read. */
export const latest: { handle: Handle | undefined } = { handle: undefined };

export function isExiting(): boolean {
  return state.phase === "DESTRUCT";
}

export class Handle {
  readonly type: HandleType;
  flags: number;
  /** Not counted. Once the outer hash is destroyed, this is the inner one. */
  outer: PerlHash;
  /** A connection and its statements share these three. */
  readonly err: Scalar;
  readonly errstr: Scalar;
  readonly state: Scalar;
  errorCount = 0;
  kids = 0;
  activeKids = 0;
  /** How many of its methods are running. */
  callDepth = 0;
  traceSetting: number;
  longReadLength: number;
  readonly processId = host.processId();
  /** What a driver written in Perl has stored. */
  privateData: Value = undefined;
  /** -1 until it is known. */
  fieldCount = -1;
  parameterCount = 0;
  rowCount = -1;
  /** The array that each `fetch` fills, whose elements `bind_col` replaces with the program's variables. */
  rowBuffer: PerlArray | undefined = undefined;
  /** The state of a ported driver. */
  connection: Connection | undefined = undefined;
  statement: Statement | undefined = undefined;

  constructor(
    outer: PerlHash,
    readonly inner: PerlHash,
    /** The driver's class for this type of handle, such as `DBD::SQLite::st`. */
    readonly implementor: Stash,
    readonly parent: Handle | undefined,
  ) {
    this.outer = outer;
    this.type =
      parent === undefined ? "dr" : ({ dr: "db", db: "st", st: "st" } as const)[parent.type];
    this.flags = FLAG.COMSET | (parent === undefined ? OF_A_DRIVER : parent.flags & ~NOT_INHERITED);
    this.longReadLength = parent?.longReadLength ?? DEFAULT_LONG_READ_LENGTH;
    [this.err, this.errstr, this.state] = ["Err", "Errstr", "State"].map((name) =>
      scalarOf(inner.get(name)),
    );
    this.traceSetting = integer(inner.get("TraceLevel"));
    if (parent !== undefined) parent.kids++;
    retain(parent?.inner);
    handles.set(inner, this);
    (inner.identify().onFree ??= []).push(() => this.clear());
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  set(flags: number, isOn: boolean): void {
    this.flags = isOn ? this.flags | flags : this.flags & ~flags;
  }

  get isActive(): boolean {
    return this.has(FLAG.Active);
  }

  set isActive(isOn: boolean) {
    if (isOn !== this.isActive && this.parent !== undefined)
      this.parent.activeKids += isOn ? 1 : -1;
    this.set(FLAG.Active, isOn);
  }

  /** The outer hash, as a value to give to Perl code. */
  reference(): PerlHash {
    return keep(this.outer);
  }

  /** Makes the row buffer, or fits it to `fieldCount`. */
  sizedRowBuffer(): PerlArray {
    const length = Math.max(this.fieldCount, 0);
    if (this.rowBuffer === undefined) {
      retain((this.rowBuffer = newArray()));
      this.rowCount = 0;
    } else if (this.rowBuffer.length === length) {
      return this.rowBuffer;
    }
    this.resizeRowBuffer(length);
    return this.rowBuffer;
  }

  resizeRowBuffer(length: number): void {
    const buffer = this.rowBuffer!;
    fixArray(buffer, false);
    buffer.resize(length);
    for (let index = 0; index < length; index++) buffer.cell(index);
    fixArray(buffer, true);
  }

  /** The row buffer, for the next row. */
  nextRowBuffer(): PerlArray {
    const buffer = this.rowBuffer ?? this.sizedRowBuffer();
    this.rowCount++;
    return buffer;
  }

  /** Leaves the hashes without a handle behind them. */
  detach(): void {
    this.isActive = false;
    this.set(FLAG.IMPSET, false);
    this.clear();
    handles.set(this.inner, null);
  }

  private clear(): void {
    if (!this.has(FLAG.COMSET)) return;
    this.set(FLAG.COMSET, false);
    const matters = this.type === "st" || this.activeKids > 0 || !this.has(FLAG.AutoCommit);
    if (this.isActive && matters && !isExiting())
      warnText(`DBI ${this.type} handle ${addressOf(this.outer)} cleared whilst still active`);
    this.isActive = false;
    if (this.parent !== undefined) this.parent.kids--;
    if (latest.handle === this) latest.handle = this.parent;
    release(this.rowBuffer);
    release(this.privateData);
    release(this.parent?.inner);
  }
}

export function addressOf(referent: Referent): string {
  return `0x${referent.address().toString(16)}`;
}

export function innerOf(value: Value): Value {
  return value instanceof TiedHash ? value.object : value;
}

/** Takes the outer hash or the inner one. */
export function findHandle(value: Value): Handle | null | undefined {
  return handles.get(innerOf(value) as PerlHash);
}

export function handleOf(value: Value): Handle {
  const handle = findHandle(value);
  if (handle) return handle;
  if (handle === null) fail(`Invalid DBI handle ${neat(value)}, has no dbi_imp_data`);
  if (!(value instanceof Referent)) fail(`Invalid DBI handle ${neat(value)}`);
  const detail = value instanceof PerlHash ? " (has no magic)" : "";
  return fail(`dbih_getcom handle ${neat(value)} is not a DBI handle${detail}`);
}
