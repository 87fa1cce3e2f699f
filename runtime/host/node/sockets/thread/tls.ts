// Node's TLS, run over a stream in memory whose other end Perl's thread carries to the peer.
import { Duplex } from "node:stream";
import type * as Tls from "node:tls";
import type {
  TlsIdentity,
  TlsInput,
  TlsOutput,
  TlsSession,
  TlsSettings,
} from "../../../socket-types.ts";
import { builtin } from "../../builtins.ts";
import { turn } from "./events.ts";

const tls = (): typeof Tls => builtin("tls");

/** Reading a list of authorities takes longer than a handshake. */
const contexts = new Map<string, Tls.SecureContext>();
const MOST_CONTEXTS = 16;
/** Perl has timeouts of its own. */
const NO_TIMEOUT = 2 ** 31 - 1;

function contextOptions(settings: TlsSettings, identity: TlsIdentity): Tls.SecureContextOptions {
  const { ca, crl, ciphers, minVersion, maxVersion } = settings;
  const { cert, key, passphrase } = identity;
  // To Node an empty string would mean its own authorities, and an empty list means none.
  const trust = { ca: ca === "" ? [] : ca, crl, allowPartialTrustChain: true };
  return { ...trust, ciphers, minVersion, maxVersion, cert, key, passphrase };
}

function contextFor(settings: TlsSettings, identity: TlsIdentity): Tls.SecureContext {
  const options = contextOptions(settings, identity);
  const key = JSON.stringify(options);
  if (contexts.size >= MOST_CONTEXTS) contexts.clear();
  if (!contexts.has(key)) contexts.set(key, tls().createSecureContext(options));
  return contexts.get(key)!;
}

function sessionOf(socket: Tls.TLSSocket): TlsSession {
  const chain = new Set<Tls.DetailedPeerCertificate>();
  // A root is its own issuer.
  let link = socket.getPeerCertificate(true);
  for (; link?.raw !== undefined && !chain.has(link); link = link.issuerCertificate)
    chain.add(link);
  return {
    version: socket.getProtocol()!,
    cipher: socket.getCipher().name,
    protocol: socket.alpnProtocol || undefined,
    serverName: Reflect.get(socket, "servername") || undefined,
    certificates: [...chain].map(({ raw }) => raw.toString("latin1")),
    distrust: socket.authorized ? undefined : String(socket.authorizationError),
  };
}

/** OpenSSL's own line, without the thread and the place in its source. */
export function messageOf(error: unknown): string {
  const { message } = error as Error;
  return /error:[\dA-F]+:[^:]*:[^:]*:[^:\n]*/.exec(message)?.[0] ?? message;
}

export class TlsEndpoint {
  private output: TlsOutput = { toSend: "", decrypted: "", peerHasEnded: false };
  /** Counts what has happened, to tell when nothing more will. */
  private happenings = 0;
  private socket: Tls.TLSSocket | undefined = undefined;
  private readonly wire = new Duplex({
    read(): void {},
    write: (bytes: Buffer, _encoding, done): void => {
      this.note({ toSend: this.output.toSend + bytes.toString("latin1") });
      done();
    },
  });

  constructor(settings: TlsSettings) {
    if (settings.isServer) this.serve(settings);
    else this.connect(settings);
  }

  private note(news: Partial<TlsOutput>): void {
    Object.assign(this.output, news);
    this.happenings++;
  }

  private readonly noteError = (error: Error): void =>
    this.note({ error: this.output.error ?? messageOf(error) });

  // Neither side rejects a peer here: the caller does, from `distrust`, before any data passes.
  private connect(settings: TlsSettings): void {
    const socket = tls().connect({
      socket: this.wire,
      secureContext: contextFor(settings, settings),
      servername: settings.serverName,
      ALPNProtocols: settings.protocols,
      rejectUnauthorized: false,
      checkServerIdentity: () => undefined,
    });
    socket.on("error", this.noteError).on("secureConnect", () => this.adopt(socket));
  }

  private serve(settings: TlsSettings): void {
    const named = new Map(
      Object.entries(settings.identities ?? {}).map(([name, identity]) => [
        name.toLowerCase(),
        contextFor(settings, identity),
      ]),
    );
    const spoken = settings.protocols;
    const server = tls().createServer({
      ...contextOptions(settings, settings),
      // Net::SSLeay follows the client's order of preference, and Node by itself the server's.
      ALPNCallback: spoken && (({ protocols }) => protocols.find((each) => spoken.includes(each))),
      SNICallback: (name, choose) => choose(null, named.get(name.toLowerCase())),
      requestCert: settings.asksForCertificate,
      rejectUnauthorized: false,
      handshakeTimeout: NO_TIMEOUT,
    });
    server.on("tlsClientError", this.noteError);
    server.on("secureConnection", (socket) => this.adopt(socket.on("error", this.noteError)));
    server.emit("connection", this.wire);
  }

  private adopt(socket: Tls.TLSSocket): void {
    this.socket = socket;
    socket.allowHalfOpen = true;
    this.note({ session: sessionOf(socket) });
    socket.on("data", (bytes: Buffer) =>
      this.note({ decrypted: this.output.decrypted + bytes.toString("latin1") }),
    );
    socket.on("end", () => this.note({ peerHasEnded: true }));
  }

  async step({ received, written, ends }: TlsInput): Promise<TlsOutput> {
    if (received) this.wire.push(Buffer.from(received, "latin1"));
    if (written) this.socket!.write(written, "latin1");
    if (ends) this.socket!.end();
    for (let seen = -1; seen !== this.happenings;) {
      seen = this.happenings;
      await turn();
    }
    const { output } = this;
    this.output = { ...output, toSend: "", decrypted: "", session: undefined };
    return output;
  }

  close(): void {
    this.socket?.destroy();
    this.wire.destroy();
  }
}
