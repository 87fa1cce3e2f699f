// TLS over a socket: carries the bytes between the host's engine and the peer.
import { EAGAIN, EINTR, EPIPE, EPROTO } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import {
  POLLOUT,
  type TlsEngine,
  type TlsInput,
  type TlsOutput,
  type TlsSession,
} from "../../host/socket-types.ts";
import { O_NONBLOCK, type Status } from "../../host/types.ts";
import type { SocketFile } from "./socket-file.ts";

const LARGEST_READ = 1 << 18;
/** How much is encrypted at a time. A socket that is writable at all has room for one record. */
const [LARGEST_WRITE, RECORD] = [1 << 17, 1 << 14];

export class TlsConnection {
  /** Known once the handshake is over and the peer is trusted. */
  session: TlsSession | undefined = undefined;
  /** Why a call gave `EPROTO`. */
  failure: string | undefined = undefined;
  /** Input that has been decrypted but not read. */
  decrypted = "";
  private unsent = "";
  private hasStarted = false;
  private hasPeerEnded = false;
  private hasEnded = false;

  constructor(
    readonly file: SocketFile,
    private readonly engine: TlsEngine,
  ) {}

  private step(input: TlsInput): TlsOutput {
    const output = this.engine.step(input);
    this.unsent += output.toSend;
    this.decrypted += output.decrypted;
    this.hasPeerEnded ||= output.peerHasEnded;
    this.failure ??= output.error;
    return output;
  }

  /** Sends what the engine has made. It waits in any mode, as no later call may come to finish that. */
  private flush(): Status {
    const { file } = this;
    const { flags } = file;
    file.flags &= ~O_NONBLOCK;
    try {
      while (this.unsent !== "") {
        const count = file.write(this.unsent);
        if (count < 0 && count !== -EINTR) return count;
        this.unsent = this.unsent.slice(Math.max(count, 0));
      }
      return 0;
    } finally {
      file.flags = flags;
    }
  }

  /** Goes on with the handshake. `objection` says why a peer is not to be trusted, if it is not. */
  handshake(objection: (session: TlsSession) => string | undefined): Status {
    while (this.session === undefined) {
      const received = this.hasStarted ? this.file.read(LARGEST_READ) : undefined;
      this.hasStarted = true;
      if (received === -EINTR) continue;
      if (typeof received === "number") return received;
      if (received === "")
        this.failure = "error:0A000126:SSL routines::unexpected eof while reading";
      const { session } = this.step({ received });
      const complaint = session && objection(session);
      // The last message of the handshake is held back from a peer that is refused.
      if (complaint !== undefined) [this.failure, this.unsent] = [complaint, ""];
      const status = this.flush();
      if (this.failure !== undefined) return -EPROTO;
      if (status < 0 && session === undefined) return status;
      this.session = session;
    }
    return 0;
  }

  private receive(length: number): Status {
    const received = this.file.read(length);
    if (typeof received === "number") return received;
    // Many peers close without notice.
    if (received === "") this.hasPeerEnded = true;
    else this.step({ received });
    this.flush();
    return 0;
  }

  /** Waits until `decrypted` has something, or the input has ended. */
  fill(): Status {
    while (this.decrypted === "") {
      if (this.failure !== undefined) return -EPROTO;
      if (this.hasPeerEnded) break;
      const status = this.receive(LARGEST_READ);
      if (status < 0) return status;
    }
    return 0;
  }

  write(bytes: string): Status {
    if (this.failure !== undefined || this.hasEnded) return this.hasEnded ? -EPIPE : -EPROTO;
    const waits = (this.file.flags & O_NONBLOCK) === 0;
    let done = 0;
    while (done < bytes.length) {
      if (!waits && host.pollSockets([[this.file.socket, POLLOUT]], 0)[0] === 0)
        return done || -EAGAIN;
      const written = bytes.slice(done, done + (waits ? LARGEST_WRITE : RECORD));
      this.step({ written });
      const status = this.failure === undefined ? this.flush() : -EPROTO;
      if (status < 0) return done || status;
      done += written.length;
    }
    return done;
  }

  /** Tells the peer that nothing more will be written. */
  end(): void {
    if (this.hasEnded || this.session === undefined || this.failure !== undefined) return;
    this.hasEnded = true;
    this.step({ ends: true });
    // A peer that has stopped reading must not hold up a `close`.
    if (host.pollSockets([[this.file.socket, POLLOUT]], 0)[0] !== 0) this.flush();
  }

  /** Waits for the peer's notice. It reads byte by byte, since what follows that is not encrypted. */
  awaitEnd(): Status {
    let status = this.flush();
    while (!this.hasPeerEnded && this.failure === undefined && (status === 0 || status === -EINTR))
      status = this.receive(1);
    return this.hasPeerEnded ? 0 : status || -EPROTO;
  }

  /** Frees the engine. The socket stays open. */
  release(): void {
    this.hasEnded = true;
    this.file.holdsInput = undefined;
    this.engine.close();
  }
}
