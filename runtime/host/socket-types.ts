// Sockets, as the system calls have them. No call waits except `pollSockets` and the look-ups:
// blocking, timeouts and signals are built on that in runtime/io/sockets. An address is the bytes of
// a `sockaddr`, and it, the options and the constants are Linux's on every platform.
import type { FileStatus, Status } from "./types.ts";

export const AF_UNSPEC = 0;
export const AF_UNIX = 1;
export const AF_INET = 2;
export const AF_INET6 = 10;

export const SOCK_STREAM = 1;
export const SOCK_DGRAM = 2;
export const SOCK_RAW = 3;

export const IPPROTO_IP = 0;
export const IPPROTO_TCP = 6;
export const IPPROTO_UDP = 17;
export const IPPROTO_IPV6 = 41;

export const SOL_SOCKET = 1;
export const SO_TYPE = 3;
export const SO_ERROR = 4;
export const SO_RCVTIMEO = 20;
export const SO_SNDTIMEO = 21;

export const MSG_OOB = 1;
export const MSG_PEEK = 2;
export const MSG_DONTWAIT = 64;
export const MSG_WAITALL = 256;
export const MSG_NOSIGNAL = 16384;

export const SHUT_RD = 0;
export const SHUT_WR = 1;
export const SHUT_RDWR = 2;

export const POLLIN = 1;
export const POLLPRI = 2;
export const POLLOUT = 4;
export const POLLERR = 8;
export const POLLHUP = 16;
export const POLLNVAL = 32;

export const EAI_NONAME = -2;
export const EAI_AGAIN = -3;
export const EAI_FAIL = -4;

/** A socket that is always non-blocking. What would wait fails with `EAGAIN`. */
export interface HostSocket {
  bind(address: string): Status;
  listen(backlog: number): Status;
  /** The connection, and the address of its other end. */
  accept(): [socket: HostSocket, address: string] | Status;
  /** After `EINPROGRESS` the socket turns writable, and `SO_ERROR` then has the outcome. */
  connect(address: string): Status;
  /** Gives how many bytes were taken. It never raises SIGPIPE. */
  send(bytes: string, flags: number, address?: string): Status;
  /** No bytes is the end of a stream. The sender's address is "" on a connection. */
  receive(length: number, flags: number): [bytes: string, address: string] | Status;
  shutdown(how: number): Status;
  getOption(level: number, name: number): string | Status;
  setOption(level: number, name: number, value: string): Status;
  localAddress(): string | Status;
  peerAddress(): string | Status;
  stat(): FileStatus | Status;
  /** A descriptor of the system's through which a child can use the socket, if it has one. */
  share(): number | undefined;
  close(): Status;
}

export type SocketWatch = readonly [socket: HostSocket, events: number];

/** The part of a host that reaches the network. One that cannot fails with `ENOSYS`. */
export interface Network {
  openSocket(family: number, type: number, protocol: number): HostSocket | Status;
  openSocketPair(family: number, type: number, protocol: number): [HostSocket, HostSocket] | Status;
  /** `poll`: each socket's `POLL` events, which are all 0 if the time ran out. It may be `Infinity`. */
  pollSockets(watches: readonly SocketWatch[], milliseconds: number): number[];
  /** A host's addresses, of 4 or 16 bytes each, or an `EAI_` code. */
  lookUpName(name: string, family: number): string[] | number;
  /** The name of an address of 4 or 16 bytes, or an `EAI_` code. */
  lookUpAddress(address: string): string | number;
  /** Gives a message if the settings cannot be used. */
  startTls(settings: TlsSettings): TlsEngine | string;
}

export type TlsVersion = "TLSv1" | "TLSv1.1" | "TLSv1.2" | "TLSv1.3";

/** Certificates and keys are in PEM. */
export interface TlsIdentity {
  cert?: string;
  key?: string;
  passphrase?: string;
}

export interface TlsSettings extends TlsIdentity {
  isServer: boolean;
  /** The authorities to trust. If this is absent, those that come with the host. */
  ca?: string;
  crl?: string;
  ciphers?: string;
  minVersion?: TlsVersion;
  maxVersion?: TlsVersion;
  /** The name that a client asks for. */
  serverName?: string;
  /** What a server shows to clients that ask for these names. */
  identities?: Record<string, TlsIdentity>;
  asksForCertificate?: boolean;
  /** For ALPN. */
  protocols?: string[];
}

/** What a handshake has settled. */
export interface TlsSession {
  version: string;
  cipher: string;
  protocol?: string;
  serverName?: string;
  /** The peer's certificate and then its issuers, in DER. */
  certificates: string[];
  /** OpenSSL's name for why they are not trusted, such as `CERT_HAS_EXPIRED`. Names are not compared. */
  distrust?: string;
}

export interface TlsInput {
  /** What has come from the peer. */
  received?: string;
  /** What is to be encrypted. */
  written?: string;
  /** Asks for the notice that nothing more will be written. */
  ends?: boolean;
}

export interface TlsOutput {
  toSend: string;
  decrypted: string;
  /** Given once, as the handshake ends. The caller decides whether to trust the peer. */
  session?: TlsSession;
  peerHasEnded: boolean;
  /** OpenSSL's message. */
  error?: string;
}

/** TLS as a function from bytes to bytes, which the caller carries over any connection. */
export interface TlsEngine {
  step(input: TlsInput): TlsOutput;
  close(): void;
}
