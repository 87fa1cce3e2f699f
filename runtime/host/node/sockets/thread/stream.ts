// A TCP or Unix socket, from before it is bound until it is closed.
import { type AddressInfo, createServer, type Server, Socket } from "node:net";
import { familyOf, packUnix, readLittleEndian, unpackUnix } from "../../../addresses.ts";
import {
  EAGAIN,
  EALREADY,
  ECONNABORTED,
  EINPROGRESS,
  EINVAL,
  EISCONN,
  ENOTCONN,
  EPIPE,
} from "../../../errno.ts";
import {
  AF_UNIX,
  POLLERR,
  POLLHUP,
  POLLIN,
  POLLOUT,
  SHUT_RD,
  SHUT_RDWR,
  SHUT_WR,
  SOCK_STREAM,
} from "../../../socket-types.ts";
import type { Status } from "../../../types.ts";
import { fromBytes, statusOf } from "../../builtins.ts";
import { bindPath, bindPlace, type Handle, IPV6_ONLY, keepingFile, REUSE_PORT } from "./binding.ts";
import { Endpoint, packPlace, type Place } from "./endpoint.ts";
import { announce, turn, until } from "./events.ts";
import type { OptionName } from "./options.ts";

/** How much is read before Perl takes it. */
const READ_AHEAD = 1 << 18;

type Target = { path: string } | { host: string; port: number };

function handleOf(owner: Socket | Server | undefined): Handle | undefined {
  return (owner && Reflect.get(owner, "_handle")) ?? undefined;
}

/** Those that Perl has closed, and whose output is still on its way. */
export const draining = new Set<StreamEndpoint>();

export class StreamEndpoint extends Endpoint {
  /** In the state "made", a connection is there but no `connect` has said so yet. */
  private state: "new" | "listening" | "connecting" | "failed" | "made" | "connected" = "new";
  private bound: { target: Target; handle?: Handle } | undefined = undefined;
  private server: Server | undefined = undefined;
  private socket: Socket | undefined = undefined;
  private readonly arrivals: Socket[] = [];
  private input = "";
  private hasInputEnded = false;
  private hasOutputEnded = false;
  /** A socket is not read until Perl uses it, nor while a child has it: the input may be the child's. */
  private reading: "not yet" | "yes" | "lent" = "not yet";

  constructor(family: number) {
    super(family, SOCK_STREAM);
  }

  private targetOf(address: string): Target | Status {
    if (this.family === AF_UNIX)
      return familyOf(address) === AF_UNIX ? { path: fromBytes(unpackUnix(address)) } : -EINVAL;
    const place = this.placeOf(address);
    return typeof place === "number" ? place : { host: place.address, port: place.port };
  }

  bind(address: string): Status {
    const target = this.targetOf(address);
    if (typeof target === "number") return target;
    if (this.bound !== undefined || this.state !== "new") return -EINVAL;
    const place = "path" in target ? undefined : { address: target.host, port: target.port };
    const flags =
      (this.number("IPV6_V6ONLY") ? IPV6_ONLY : 0) | (this.number("SO_REUSEPORT") ? REUSE_PORT : 0);
    const handle = "path" in target ? bindPath(target.path) : bindPlace(place!, flags);
    if (typeof handle === "number") return handle;
    this.bound = { target, handle };
    this.local = place === undefined ? packUnix(unpackUnix(address)) : packPlace(place);
    return 0;
  }

  async listen(backlog: number): Promise<Status> {
    if (this.state === "listening") return 0;
    if (this.state !== "new" || (this.bound === undefined && this.family === AF_UNIX))
      return -EINVAL;
    const bound = this.bound === undefined ? this.bind(this.localAddress()) : 0;
    if (bound < 0) return bound;
    const { target, handle } = this.bound!;
    const server = createServer({ allowHalfOpen: true, pauseOnConnect: true }, (socket) => {
      // Until it is accepted, a connection that fails is only one that has ended.
      this.arrivals.push(socket.on("error", () => {}));
      announce();
    });
    const status = await new Promise<Status>((resolve) =>
      server
        .on("error", (error) => resolve(statusOf(error)))
        .listen(handle ?? target, Math.max(backlog, 1), () => resolve(0)),
    );
    this.bound!.handle = undefined;
    if (status < 0) return status;
    this.server = server;
    this.state = "listening";
    if (this.family !== AF_UNIX) this.local = packPlace(server.address() as AddressInfo);
    return 0;
  }

  protected override isListening(): boolean {
    return this.state === "listening";
  }

  async accept(): Promise<Endpoint | Status> {
    if (this.state !== "listening") return -EINVAL;
    if (this.arrivals.length === 0) await turn();
    const socket = this.arrivals.shift();
    if (socket === undefined) return -EAGAIN;
    const accepted = new StreamEndpoint(this.family);
    accepted.options = new Map(this.options);
    accepted.local = this.local;
    accepted.attach(socket);
    accepted.noteConnection(this.family === AF_UNIX ? packUnix("") : this.localAddress());
    accepted.state = "connected";
    return accepted;
  }

  async connect(address: string): Promise<Status> {
    if (this.state === "connecting") await turn();
    if (this.state !== "new") return this.reportConnection();
    const target = this.targetOf(address);
    if (typeof target === "number") return target;
    const { handle, target: from } = this.bound ?? {};
    if (this.bound !== undefined) this.bound.handle = undefined;
    const settings = { allowHalfOpen: true, handle, pauseOnCreate: true };
    const socket = new Socket(settings).pause();
    const source =
      handle === undefined && from !== undefined && "host" in from
        ? { localAddress: from.host, localPort: from.port }
        : {};
    this.state = "connecting";
    this.attach(socket);
    socket.connect({ ...target, ...source }, () => {
      this.state = "made";
      this.noteConnection("path" in target ? packUnix(unpackUnix(address)) : address);
    });
    if ("path" in target) {
      await until(() => this.state !== "connecting");
      return this.reportConnection();
    }
    await turn();
    this.noteLocalAddress();
    return -EINPROGRESS;
  }

  /** What `connect` says when it is called again. */
  private reportConnection(): Status {
    const { state } = this;
    if (state === "made") this.state = "connected";
    if (state === "failed") this.state = "new";
    if (state === "made") return 0;
    if (state === "failed") return this.takeError() || -ECONNABORTED;
    return state === "connecting" ? -EALREADY : -EISCONN;
  }

  private attach(socket: Socket): void {
    this.socket = socket;
    socket.on("end", () => {
      this.hasInputEnded = true;
      announce();
    });
    socket.on("error", (error) => {
      this.peer = undefined;
      if (this.state === "connecting") this.state = "failed";
      // A write that fails at once has reported that itself.
      else if (this.hasOutputEnded && statusOf(error) === -EPIPE) return this.endBothWays();
      else this.endBothWays();
      this.noteError(statusOf(error));
    });
  }

  private endBothWays(): void {
    this.hasInputEnded = this.hasOutputEnded = true;
    announce();
  }

  private noteLocalAddress(): void {
    const place = this.socket!.address() as Partial<Place>;
    if (this.family !== AF_UNIX && place?.address) this.local = packPlace(place as Place);
  }

  private noteConnection(otherwise: string): void {
    const { remoteAddress: address, remotePort: port = 0 } = this.socket!;
    this.peer = address ? packPlace({ address, port }) : otherwise;
    this.noteLocalAddress();
    void this.applyOptions();
    announce();
  }

  private isConnected(): boolean {
    return this.state === "made" || this.state === "connected";
  }

  /** What reading or writing gives without a connection. */
  private refusal(otherwise: number): Status {
    return this.state === "connecting" ? -EAGAIN : this.takeError() || -otherwise;
  }

  override startReading(): void {
    const { socket, reading } = this;
    if (reading === "yes" || socket === undefined || !this.isConnected()) return;
    this.reading = "yes";
    if (reading === "lent") {
      // Starting the child has made the descriptor block.
      handleOf(socket)?.setBlocking(false);
      if (socket.listenerCount("data") > 0) return handleOf(socket)?.readStart();
    }
    socket.on("data", (bytes: Buffer) => {
      this.input += bytes.toString("latin1");
      if (this.input.length >= READ_AHEAD) socket.pause();
      announce();
    });
    socket.resume();
  }

  override lend(): number | undefined {
    const handle = handleOf(this.socket ?? this.server) ?? this.bound?.handle;
    if (this.isConnected()) {
      handle?.readStop();
      this.reading = "lent";
    }
    return handle !== undefined && handle.fd >= 0 ? handle.fd : undefined;
  }

  async take(): Promise<[string, string] | Status> {
    if (!this.isConnected()) return this.refusal(this.family === AF_UNIX ? EINVAL : ENOTCONN);
    this.startReading();
    await turn();
    const { input } = this;
    if (input === "") return this.takeError() || (this.hasInputEnded ? ["", ""] : -EAGAIN);
    this.input = "";
    this.socket!.resume();
    return [input, ""];
  }

  send(bytes: string): Status {
    if (!this.isConnected()) return this.refusal(this.family === AF_UNIX ? ENOTCONN : EPIPE);
    if (this.hasOutputEnded) return this.takeError() || -EPIPE;
    if (this.unsent() > 0) return -EAGAIN;
    // Node closes a socket whose write fails, so what the peer has said must have been read by then.
    this.startReading();
    const socket = this.socket!;
    socket.write(bytes, "latin1", announce);
    if (!socket.errored) return bytes.length;
    this.endBothWays();
    return statusOf(socket.errored);
  }

  override unsent(): number {
    return this.socket === undefined || this.socket.destroyed ? 0 : this.socket.writableLength;
  }

  async shutdown(how: number): Promise<Status> {
    if (how < SHUT_RD || how > SHUT_RDWR) return -EINVAL;
    if (this.state === "listening") {
      if (how !== SHUT_WR) this.close();
      return 0;
    }
    if (this.peer === undefined) return -ENOTCONN;
    if (how !== SHUT_RD) {
      this.hasOutputEnded = true;
      this.socket!.end();
    }
    if (how !== SHUT_WR) this.hasInputEnded = true;
    await turn();
    return 0;
  }

  events(): number {
    if (this.state === "listening") return this.arrivals.length > 0 ? POLLIN : 0;
    if (this.state === "connecting") return 0;
    const failure = this.error === 0 ? 0 : POLLERR;
    if (!this.isConnected())
      return (this.state === "new" ? 0 : POLLIN) | POLLOUT | POLLHUP | failure;
    return (
      (this.input !== "" || this.hasInputEnded ? POLLIN : 0) |
      (this.unsent() === 0 ? POLLOUT : 0) |
      (this.hasInputEnded && this.hasOutputEnded ? POLLHUP : 0) |
      failure
    );
  }

  protected applyOption(name: OptionName, value: string): Status {
    const socket = this.peer === undefined ? undefined : this.socket;
    const number = readLittleEndian(value);
    if (name === "TCP_NODELAY") socket?.setNoDelay(number !== 0);
    if (name === "SO_KEEPALIVE")
      socket?.setKeepAlive(number !== 0, this.number("TCP_KEEPIDLE") * 1000);
    if (name === "TCP_KEEPIDLE")
      socket?.setKeepAlive(this.number("SO_KEEPALIVE") !== 0, number * 1000);
    return 0;
  }

  /** Whether closing is to reset the connection: SO_LINGER is on, with no time. */
  private closesAbruptly(): boolean {
    const linger = this.options.get("SO_LINGER");
    if (linger === undefined || this.family === AF_UNIX || this.peer === undefined) return false;
    return readLittleEndian(linger) !== 0 && readLittleEndian(linger, 4) === 0;
  }

  close(): void {
    const { socket, server, bound } = this;
    this.state = "new";
    this.server = this.bound = undefined;
    for (const arrival of this.arrivals.splice(0)) arrival.destroy();
    keepingFile(bound && "path" in bound.target ? bound.target.path : undefined, () => {
      bound?.handle?.close();
      server?.close();
      if (socket === undefined || socket.destroyed) return;
      if (this.closesAbruptly()) socket.resetAndDestroy();
      else if (this.unsent() === 0) socket.destroy();
      else this.drain(socket);
    });
  }

  private drain(socket: Socket): void {
    draining.add(this);
    socket.on("close", () => {
      draining.delete(this);
      announce();
    });
    socket.removeAllListeners("data").resume().destroySoon();
  }
}
