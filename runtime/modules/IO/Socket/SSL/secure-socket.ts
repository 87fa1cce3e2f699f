// An IO::Socket::SSL object: its arguments, its handshake, and its last error.
import {
  blessInto,
  callCode,
  callMethodNamed,
  Code,
  Dual,
  evalError,
  type Glob,
  globNamed,
  num,
  type PerlHash,
  SCALAR,
  type Stash,
  str,
  temporary,
  truthy,
  type Value,
  VOID,
} from "../../../../core/index.ts";
import { formatIp, familyOf, parseIp, unpackInternet } from "../../../../host/addresses.ts";
import { EAGAIN, EINTR, EPROTO, ETIMEDOUT } from "../../../../host/errno.ts";
import * as host from "../../../../host/index.ts";
import { AF_UNIX, POLLIN, type TlsSettings } from "../../../../host/socket-types.ts";
import { O_NONBLOCK, type Status } from "../../../../host/types.ts";
import { handleGlob, type Io, ioOf } from "../../../../io/handle.ts";
import { awaitEvents } from "../../../../io/readiness.ts";
import { SocketFile } from "../../../../io/sockets/socket-file.ts";
import { TlsConnection } from "../../../../io/sockets/tls-connection.ts";
import { replaceStream, TlsStream } from "../../../../io/sockets/tls-stream.ts";
import { Stream } from "../../../../io/stream.ts";
import { setErrno } from "../../../../os/errno.ts";
import { objectionTo, WRONG_NAME } from "./trust.ts";

export const WANT_READ = [2, "SSL wants a read first"] as const;
export const WANT_WRITE = [3, "SSL wants a write first"] as const;

type SslError = readonly [code: number, message: string];

export function lastError(): ReturnType<typeof evalError> {
  return globNamed("IO::Socket::SSL::SSL_ERROR").scalar;
}

export function errorValue([code, message]: SslError): Value {
  return temporary(new Dual(code, message));
}

const sockets = new WeakMap<Io, SecureSocket>();

export class SecureSocket {
  connection: TlsConnection | undefined = undefined;
  error: SslError | undefined = undefined;
  /** The class that it had before `start_SSL`. */
  upgradedFrom: Stash | undefined = undefined;
  private readonly io: Io;

  /** `args` is kept alive by the glob's hash, where other modules also look for it. */
  constructor(
    private readonly glob: Glob,
    readonly args: PerlHash,
    readonly settings: TlsSettings,
  ) {
    this.io = ioOf(glob);
    glob.hash.set("_SSL_arguments", args);
    sockets.set(this.io, this);
  }

  static of(self: Value): SecureSocket | undefined {
    return typeof self === "object" && "stash" in self
      ? sockets.get(ioOf(handleGlob(self)))
      : undefined;
  }

  get stream(): TlsStream | undefined {
    return this.io.stream instanceof TlsStream ? this.io.stream : undefined;
  }

  startsAtOnce(): boolean {
    return truthy(this.args.get("SSL_startHandshake") ?? true);
  }

  report(error: SslError): undefined {
    lastError().set(errorValue((this.error = error)));
    return undefined;
  }

  /** The host that the program asked for, without a port. */
  private peerName(): string {
    const given = str(this.args.get("PeerAddr") || this.args.get("PeerHost") || "");
    const [, bracketed, plain] = /^(?:\[(.*)\]|([^:]+))(?::[\w()-]+)?$/.exec(given) ?? [];
    return bracketed ?? plain ?? given;
  }

  private expectedName(file: SocketFile): string {
    const named = ["SSL_verifycn_name", "SSL_hostname"]
      .map((key) => this.args.get(key))
      .find(truthy);
    const name = str(named ?? this.peerName()).replace(/^\[(.*)\]$/, "$1");
    const address = name === "" ? file.socket.peerAddress() : 0;
    if (typeof address === "number" || familyOf(address) === AF_UNIX) return name;
    return formatIp(unpackInternet(address).ip);
  }

  private openConnection(isServer: boolean): TlsConnection | undefined {
    const file = this.io.stream?.file;
    if (!(file instanceof SocketFile)) return this.report([-1, "Socket has no fileno"]);
    const { args } = this;
    const name = args.exists("SSL_hostname")
      ? str(args.get("SSL_hostname") ?? "")
      : this.peerName();
    // An address may not be asked for by name.
    const serverName = name === "" || parseIp(name) !== undefined ? undefined : name;
    const engine = host.startTls({ ...this.settings, isServer, serverName });
    if (typeof engine === "string") return this.report([-1, `Failed to set up SSL: ${engine}`]);
    this.io.stream!.flush();
    return new TlsConnection(file, engine);
  }

  /** With a timeout, a socket that blocks is made not to, and `select` waits instead. */
  private within(timeout: Value, step: () => Status): Status {
    const { file } = this.connection!;
    const { flags } = file;
    if (!truthy(timeout) || (flags & O_NONBLOCK) !== 0) return step();
    const end = performance.now() + num(timeout) * 1000;
    file.flags |= O_NONBLOCK;
    try {
      for (;;) {
        const status = step();
        if (status !== -EAGAIN) return status;
        if (performance.now() >= end) return -ETIMEDOUT;
        awaitEvents([[this.io.stream!.descriptor, POLLIN]], end);
      }
    } finally {
      file.flags = flags;
    }
  }

  /** False with `$SSL_ERROR` set if it has failed, or must be called again. */
  handshake(isServer: boolean, timeout: Value): boolean {
    if (this.stream !== undefined) return true;
    lastError().set((this.error = undefined));
    const connection = (this.connection ??= this.openConnection(isServer));
    if (connection === undefined) return this.giveUp();
    const name = this.expectedName(connection.file);
    const status = this.within(timeout, () =>
      connection.handshake((session) => objectionTo(session, this.args, isServer, name)),
    );
    setErrno(status === -EPROTO ? 0 : -status);
    if (status === 0) {
      replaceStream(this.io, (descriptor) => new TlsStream(descriptor, connection, this.noteError));
      return true;
    }
    if (status === -EAGAIN || status === -ETIMEDOUT) this.report(WANT_READ);
    if (status === -ETIMEDOUT) this.release();
    if (status === -EAGAIN || status === -ETIMEDOUT) return false;
    const { failure = "" } = connection;
    const attempt = `SSL ${isServer ? "accept" : "connect"} attempt failed ${failure}`.trim();
    this.report([-1, failure === WRONG_NAME ? failure : attempt]);
    return this.giveUp();
  }

  private readonly noteError = (status: Status, op: "read" | "write"): void => {
    if (status === -EAGAIN || status === -EINTR)
      this.report(op === "read" ? WANT_READ : WANT_WRITE);
    else this.report([-1, `SSL ${op} error ${this.connection?.failure ?? ""}`.trim()]);
  };

  private giveUp(): false {
    const { args, glob, error } = this;
    const trap = args.get("SSL_error_trap");
    evalError().set(errorValue(error!));
    this.release();
    if (trap instanceof Code) callCode(trap, [glob, `${error![1]}\n`], VOID);
    else if (this.upgradedFrom !== undefined) this.downgrade();
    else if (!truthy(args.get("SSL_keepSocketOnError"))) callMethodNamed("close", [glob], SCALAR);
    this.report(error!);
    return false;
  }

  /** Ends TLS and leaves the socket open. `how` has the arguments of `stop_SSL`. */
  stop(how: PerlHash): boolean {
    const { connection } = this;
    if (
      connection !== undefined &&
      this.stream !== undefined &&
      !truthy(how.get("SSL_no_shutdown"))
    ) {
      connection.end();
      const timeout = how.exists("Timeout") ? how.get("Timeout") : this.timeout();
      const waits = !truthy(how.get("SSL_fast_shutdown"));
      if (waits && this.within(timeout, () => connection.awaitEnd()) === -EAGAIN)
        return this.report(WANT_READ) ?? setErrno(EAGAIN) ?? false;
    }
    this.release();
    return true;
  }

  timeout(): Value {
    return this.glob.hash.get("io_socket_timeout");
  }

  /** Ends TLS without a word to the peer. */
  release(): void {
    if (this.connection === undefined) return;
    if (this.stream !== undefined) replaceStream(this.io, (descriptor) => new Stream(descriptor));
    this.connection.release();
    this.connection = undefined;
  }

  /** Makes it again what it was before `start_SSL`. */
  downgrade(): void {
    if (this.upgradedFrom === undefined) return;
    blessInto(this.glob, this.upgradedFrom);
    sockets.delete(this.io);
  }
}
