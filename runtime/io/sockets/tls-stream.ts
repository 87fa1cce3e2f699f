// The stream of a handle that speaks TLS. Its descriptor is still the socket's own.
import { EPIPE } from "../../host/errno.ts";
import type { Status } from "../../host/types.ts";
import { succeeded } from "../../os/errno.ts";
import { deliverSignal } from "../../os/signal-delivery.ts";
import type { Io } from "../handle.ts";
import { pushLayers } from "../layers.ts";
import { openStreams, Stream } from "../stream.ts";
import type { TlsConnection } from "./tls-connection.ts";

/** Input that the old stream has read ahead is dropped: it must not pass for part of the new one. */
export function replaceStream(io: Io, make: (descriptor: number) => Stream): void {
  const old = io.stream!;
  old.flush();
  openStreams.delete(old);
  io.stream = make(old.descriptor);
  pushLayers(io.stream, [{ name: "raw" }]);
}

/** As with IO::Socket::SSL's tie, `print` and `readline` mix with `syswrite`, `sysread` and `select`. */
export class TlsStream extends Stream {
  private isFilling = false;

  constructor(
    descriptor: number,
    private readonly connection: TlsConnection,
    private readonly onError: (status: Status, op: "read" | "write") => void,
  ) {
    super(descriptor);
    connection.file.holdsInput = (): boolean => this.held() > 0;
  }

  /** How many bytes can be read without the socket. */
  held(): number {
    return this.buffer.length - this.offset + this.connection.decrypted.length;
  }

  override fill(wanted?: number): boolean {
    this.isFilling = true;
    try {
      return super.fill(wanted);
    } finally {
      this.isFilling = false;
    }
  }

  override readDirectly(length: number): string | Status {
    if (!this.isFilling && this.offset < this.buffer.length) {
      const buffered = this.buffer.slice(this.offset, this.offset + length);
      this.offset += buffered.length;
      return buffered;
    }
    const { connection } = this;
    const status = length === 0 ? 0 : connection.fill();
    if (status < 0) this.onError(status, "read");
    const bytes = connection.decrypted.slice(0, length);
    connection.decrypted = connection.decrypted.slice(length);
    return status || bytes;
  }

  override write(data: string): void {
    super.write(data);
    this.flush();
  }

  override writeDirectly(bytes: string): Status {
    const status = this.connection.write(bytes);
    if (status < 0) this.onError(status, "write");
    if (status === -EPIPE) deliverSignal("PIPE");
    succeeded(status);
    return status;
  }

  override close(): boolean {
    this.connection.end();
    this.connection.release();
    return super.close();
  }
}
