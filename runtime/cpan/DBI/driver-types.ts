// What a ported driver supplies. Each method reports a failure with `setError` on the handle.
import type { PerlHash, Scalar, Value } from "../../core/index.ts";
import type { Handle } from "./handle.ts";

/** A count of rows, -1 if it is not known, or undefined for a failure. */
export type RowCount = number | undefined;

export interface Login {
  database: Value;
  user: Value;
  password: Value;
  attributes: PerlHash | undefined;
}

export interface Driver {
  /** As in `DBD::name`. */
  readonly name: string;
  connect(handle: Handle, login: Login): Connection | undefined;
}

export interface Connection {
  handle: Handle;
  prepare(handle: Handle, sql: Value, attributes: PerlHash | undefined): Statement | undefined;
  commit(): boolean;
  rollback(): boolean;
  disconnect(): void;
  /** False for an attribute that is not the driver's. */
  store(key: string, value: Value): boolean;
  /** Null for an attribute that is not the driver's. */
  attribute(key: string): Value | null;
}

export interface Binding {
  /** DBI's number for its type, or 0. */
  readonly type: number;
  readonly attributes?: PerlHash;
  /** The variable given to `bind_param_inout`. */
  readonly variable?: Scalar;
}

export interface Statement {
  /** What `rows` gives. */
  readonly rows: number;
  bind(parameter: Value, value: Value, binding: Binding): boolean;
  /** Hears of the type that `bind_col` asks for. */
  bindColumn?(index: number, binding: Binding): void;
  execute(): RowCount;
  /** The next row, in a new list. */
  fetch(): Value[] | undefined;
  finish(): boolean;
  destroy(): void;
  /** False for an attribute that is not the driver's. */
  store?(key: string, value: Value): boolean;
  /** Null for an attribute that is not the driver's. */
  attribute(key: string): Value | null;
}
