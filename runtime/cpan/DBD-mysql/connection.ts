// A database handle.
import { newHash, PerlHash, Referent, truthy, type Value } from "../../core/index.ts";
import type { Connection, Statement } from "../DBI/driver-types.ts";
import { replaceError } from "../DBI/errors.ts";
import { FLAG, type Handle } from "../DBI/handle.ts";
import { internalBytes } from "../DBI/neat.ts";
import { logIn, type Options } from "./login.ts";
import {
  type Outcome,
  Result,
  SERVER_GONE,
  SERVER_LOST,
  ServerError,
  type Session,
} from "./session.ts";
import { MysqlStatement } from "./statement.ts";

/** DBD::mysql's numbers for its own errors. */
export const OWN_ERROR = {
  notActive: 4,
  notImplemented: 15,
  badParameter: 16,
  outOfSequence: 19,
  autoCommit: 21,
};

const SWITCHES = `auto_reconnect use_result server_prepare server_prepare_disable_fallback
  no_autocommit_cmd bind_type_guessing bind_comment_placeholders enable_utf8 enable_utf8mb4`.split(
  /\s+/,
);

export function report(handle: Handle, { number, message, state }: ServerError): undefined {
  replaceError(handle, number, message, state);
  return undefined;
}

export function refuse(handle: Handle, number: number, message: string): undefined {
  replaceError(handle, number, message, undefined);
  return undefined;
}

/** Undefined if it fails, and the error is then on `handle`. */
export function openSession(handle: Handle, options: Options): Session | undefined {
  try {
    return logIn(options);
  } catch (error) {
    if (error instanceof ServerError) return report(handle, error);
    throw error;
  }
}

export class MysqlConnection implements Connection {
  /** The attributes that are on or off, without their `mysql_`. */
  readonly switches: Record<string, boolean> = {};
  /** The last result, and the error that came after it. */
  private result = new Result();
  private error: ServerError | undefined;
  private insertId: Value = 0;
  private readonly reconnections = { auto_reconnects_ok: 0, auto_reconnects_failed: 0 };

  constructor(
    public handle: Handle,
    public session: Session,
    private readonly options: Options,
  ) {
    for (const name of SWITCHES) this.switches[name] = truthy(options[`mysql_${name}`]);
    // The server starts with it on, and DBI then sets what the program wants.
    handle.set(FLAG.AutoCommit, true);
  }

  get decodesText(): boolean {
    return this.switches.enable_utf8 || this.switches.enable_utf8mb4;
  }

  /** Never inside a transaction, whose earlier statements would be lost. */
  private reconnect(outcome: Outcome): boolean {
    const isLost =
      outcome instanceof ServerError && [SERVER_GONE, SERVER_LOST].includes(outcome.number);
    const { handle } = this;
    if (!isLost || !handle.has(FLAG.AutoCommit) || !this.switches.auto_reconnect) return false;
    const session = openSession(handle, this.options);
    this.reconnections[session ? "auto_reconnects_ok" : "auto_reconnects_failed"]++;
    if (session === undefined) return false;
    this.session = session;
    return (handle.isActive = true);
  }

  /** Runs a command, once more on a new connection if `mysql_auto_reconnect` allows. */
  perform(command: (session: Session) => Outcome[]): Outcome[] {
    const outcomes = command(this.session);
    return this.reconnect(outcomes[0]) ? command(this.session) : outcomes;
  }

  /** Undefined for an error, which is then on `handle`. */
  accept(outcome: Outcome, handle: Handle = this.handle): Result | undefined {
    this.error = outcome instanceof ServerError ? outcome : undefined;
    if (outcome instanceof ServerError) return report(handle, outcome);
    if (outcome.columns === undefined) this.insertId = outcome.insertId;
    return (this.result = outcome);
  }

  /** Gives the first result, unless any is an error. */
  run(sql: string): Result | undefined {
    const results = this.perform((session) => session.query(sql)).map((outcome) =>
      this.accept(outcome),
    );
    return results.at(-1) && results[0];
  }

  /** Whether a statement may go on: asynchronous ones would need the socket. */
  allows(attributes: Value, handle: Handle): boolean {
    if (!(attributes instanceof PerlHash) || !truthy(attributes.get("async"))) return true;
    return (
      refuse(handle, OWN_ERROR.notImplemented, "Asynchronous queries are not supported by pl2js") ??
      false
    );
  }

  prepare(handle: Handle, sql: Value, attributes: PerlHash | undefined): Statement | undefined {
    return this.allows(attributes, handle)
      ? new MysqlStatement(this, handle, internalBytes(sql))
      : undefined;
  }

  commit(): boolean {
    return !this.handle.has(FLAG.AutoCommit) && this.run("COMMIT") !== undefined;
  }

  rollback(): boolean {
    const isPossible = !this.handle.has(FLAG.AutoCommit) && !this.session.wire.isInherited;
    return isPossible && this.run("ROLLBACK") !== undefined;
  }

  disconnect(): void {
    this.session.close();
  }

  private setAutoCommit(isOn: boolean): void {
    if (isOn === this.handle.has(FLAG.AutoCommit)) return;
    if (this.switches.no_autocommit_cmd || this.run(`SET autocommit=${Number(isOn)}`))
      this.handle.set(FLAG.AutoCommit, isOn);
    else
      refuse(this.handle, OWN_ERROR.autoCommit, `Turning ${isOn ? "on" : "off"} AutoCommit failed`);
  }

  store(key: string, value: Value): boolean {
    const name = key.slice("mysql_".length);
    if (key === "AutoCommit") this.setAutoCommit(truthy(value));
    else if (key.startsWith("mysql_") && SWITCHES.includes(name))
      this.switches[name] = truthy(value);
    else return false;
    return true;
  }

  attribute(key: string): Value | null {
    const { session, result, error } = this;
    const name = key.replace(/^mysql_/, "");
    // MariaDB puts an old number before its own, for clients that would refuse a 10.
    const version = session.facts.serverVersion.replace(/^5\.5\.5-/, "");
    if (SWITCHES.includes(name)) return Number(this.switches[name]);
    switch (name) {
      case "errno":
        return error?.number ?? 0;
      case "error":
      case "errmsg":
        return error?.message ?? "";
      case "insertid":
        return this.insertId;
      case "info":
        return result.info || undefined;
      case "warning_count":
        return result.warnings;
      case "hostinfo":
        return session.description;
      case "protoinfo":
        return 10;
      case "serverinfo":
        return version;
      case "serverversion":
        return version.split(".", 3).reduce((number, part) => number * 100 + parseInt(part), 0);
      case "thread_id":
        return session.facts.connectionId;
      case "stat":
      case "stats":
        return session.statistics();
      case "dbd_stats":
        return newHash(Object.entries(this.reconnections).flat());
    }
    return null;
  }
}

/** DBD::mysql's Perl has parsed the data source, and left all options in the handle's private data. */
export function connect(handle: Handle): Connection | undefined {
  const given = handle.privateData as PerlHash;
  const options: Options = {};
  for (const key of given.keys()) {
    const value = given.get(key);
    const isUnset =
      value === undefined || (value === "" && !internalBytes(key).startsWith("mysql_"));
    if (!isUnset && !(value instanceof Referent))
      options[internalBytes(key)] = internalBytes(value);
  }
  const session = openSession(handle, options);
  return session && new MysqlConnection(handle, session, options);
}
