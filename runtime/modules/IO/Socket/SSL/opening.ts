// The methods that make an IO::Socket::SSL, and that start and stop its TLS.
import {
  bless,
  callCode,
  callMethodNamed,
  Code,
  evalError,
  type Frame,
  globNamed,
  LIST,
  newHash,
  PerlHash,
  Referent,
  type Returned,
  SCALAR,
  str,
  type SubBody,
  truthy,
  type Value,
  VOID,
  type Want,
} from "../../../../core/index.ts";
import * as host from "../../../../host/index.ts";
import { O_NONBLOCK } from "../../../../host/types.ts";
import { asHandle, handleGlob, ioOf } from "../../../../io/handle.ts";
import { getpeername } from "../../../../io/sockets/builtins.ts";
import { osState, setErrno } from "../../../../os/errno.ts";
import { errorValue, lastError, SecureSocket } from "./secure-socket.ts";
import { settingsFrom } from "./settings.ts";

export const CLASS = "IO::Socket::SSL";

/** A context that is used again does not decide these. */
const OF_ONE_CONNECTION =
  /^SSL_(?:server|hostname|verifycn_name|startHandshake|error_trap|reuse_ctx)$/;

function inherited(method: string, args: Value[]): Value {
  return callMethodNamed(`${CLASS}::SUPER::${method}`, args, SCALAR);
}

/** The rest of the arguments, given as a list or as a reference. */
export function namedIn(args: Frame, start: number): PerlHash {
  const first = args.get(start);
  return first instanceof PerlHash ? first : newHash(args.values(start));
}

function copyInto(target: PerlHash, source: PerlHash, takes?: (key: string) => boolean): PerlHash {
  for (const key of source.keys()) if (takes?.(str(key)) ?? true) target.set(key, source.get(key));
  return target;
}

/** What `set_client_defaults` or `set_server_defaults` has been told. */
export function defaultsFor(isServer: boolean): PerlHash {
  return globNamed(`${CLASS}::_${isServer ? "SERVER" : "CLIENT"}_DEFAULTS`).hash;
}

export const filter = (): ReturnType<typeof lastError> => globNamed(`${CLASS}::_FILTER`).scalar;

export function withDefaults(given: PerlHash, isServer: boolean): PerlHash {
  const hook = filter().get();
  if (hook instanceof Code) callCode(hook, [isServer, given], VOID);
  const args = copyInto(newHash(), defaultsFor(isServer));
  copyInto(args, given, (key) => given.get(key) !== undefined || key === "SSL_hostname");
  const reused = args.get("SSL_reuse_ctx");
  const context = reused instanceof PerlHash ? reused : SecureSocket.of(reused)?.args;
  args.delete("SSL_reuse_ctx");
  if (context === undefined) return args;
  return copyInto(args, context, (key) => key.startsWith("SSL_") && !OF_ONE_CONNECTION.test(key));
}

function refuse(message: string): undefined {
  lastError().set(errorValue([-1, message]));
  return undefined;
}

function prepare(self: Value, given: PerlHash): SecureSocket | undefined {
  const isServer = truthy(given.get("SSL_server") ?? given.get("Listen"));
  const args = withDefaults(given, isServer);
  const settings = settingsFrom(args, isServer);
  // A server must learn of a bad certificate now, not from each of its clients.
  const trial = isServer && truthy(given.get("Listen")) ? host.startTls(settings) : undefined;
  if (typeof trial === "string") return refuse(`Failed to load certificate or key: ${trial}`);
  trial?.close();
  SecureSocket.of(self)?.release();
  return new SecureSocket(handleGlob(self), args, settings);
}

function configure(args: Frame): Value {
  const [self, given] = [args.get(0), namedIn(args, 1)];
  // The handshake in `new` waits, whatever the socket is to do afterwards.
  const blocking = given.delete("Blocking");
  if (!truthy(given.get("Proto"))) given.set("Proto", "tcp");
  if (!truthy(callMethodNamed("configure_SSL", [self, given], SCALAR))) return undefined;
  const socket = SecureSocket.of(self)!;
  if (!truthy(inherited("configure", [self, given]))) {
    if (socket.error === undefined) return refuse("IO::Socket::IP configuration failed");
    if (socket.error[0] < 0) evalError().set(errorValue(socket.error));
    return undefined;
  }
  if (blocking !== undefined && !truthy(blocking)) callMethodNamed("blocking", [self, 0], VOID);
  return self;
}

function handshake(self: Value, isServer: boolean, how: PerlHash): Value {
  const socket = SecureSocket.of(self);
  if (socket === undefined) return refuse(`Undefined ${CLASS} object`);
  const timeout = how.exists("Timeout") ? how.get("Timeout") : socket.timeout();
  return socket.handshake(isServer, timeout) ? self : undefined;
}

function connect(args: Frame): Value {
  const self = args.get(0);
  const socket = SecureSocket.of(self) ?? prepare(self, newHash())!;
  if (socket.stream !== undefined) return self;
  if (socket.connection === undefined) {
    if (!truthy(inherited("connect", args.values()))) return undefined;
    setErrno(0);
    if (!socket.startsAtOnce()) return self;
  }
  return callMethodNamed("connect_SSL", [self], SCALAR);
}

/** Gives a listener's arguments to a connection that it has accepted. */
function inherit(client: Value, listener: Value): void {
  const parent = SecureSocket.of(listener);
  if (parent !== undefined && SecureSocket.of(client) === undefined)
    new SecureSocket(handleGlob(client), parent.args, parent.settings);
}

/** A listener that does not block keeps the connection whose handshake is under way. */
const OPENING = "_SSL_opening";

function acceptSsl(args: Frame): Value {
  const self = args.get(0);
  const isForAnother = asHandle(args.get(1)) !== undefined;
  const client = isForAnother ? args.get(1) : self;
  inherit(client, self);
  const accepted = handshake(client, true, namedIn(args, isForAnother ? 2 : 1));
  if (!isForAnother) return accepted;
  const isUnderWay = accepted === undefined && SecureSocket.of(client)?.connection !== undefined;
  handleGlob(self).hash.set(OPENING, isUnderWay ? client : undefined);
  return accepted;
}

function accept(args: Frame, want: Want): Returned {
  const self = args.get(0);
  const client =
    handleGlob(self).hash.get(OPENING) ?? inherited("accept", [self, args.get(1) || CLASS]);
  if (!truthy(client)) return [];
  inherit(client, self);
  const startsNow = SecureSocket.of(self)?.startsAtOnce();
  if (startsNow && !truthy(callMethodNamed("accept_SSL", [self, client], SCALAR))) return [];
  return want === LIST ? [client, getpeername(client)] : client;
}

function startSsl(args: Frame): Value {
  const [className, self, given] = [args.get(0), args.get(1), namedIn(args, 2)];
  const glob = self instanceof Referent ? asHandle(self) : undefined;
  if (glob === undefined) return refuse("Not a socket");
  const file = ioOf(glob).stream?.file;
  if (file === undefined) return refuse("Socket has no fileno");
  const socket = prepare(self, given);
  if (socket === undefined) return undefined;
  socket.upgradedFrom = glob.stash ?? ioOf(glob).stash;
  bless(glob, className);
  if (!socket.startsAtOnce()) return self;
  const { flags } = file;
  file.flags &= ~O_NONBLOCK;
  try {
    const timeout = given.exists("Timeout") ? ["Timeout", given.get("Timeout")] : [];
    const method = socket.settings.isServer ? "accept_SSL" : "connect_SSL";
    if (truthy(callMethodNamed(method, [self, ...timeout], SCALAR))) return self;
    socket.downgrade();
    return undefined;
  } finally {
    file.flags = flags;
  }
}

function newFromDescriptor(args: Frame): Value {
  const hasMode = /^[+<>]+$/.test(str(args.get(2) ?? ""));
  const plain = callMethodNamed("new_from_fd", ["IO::Socket::IP", args.get(1), "+<"], SCALAR);
  if (!truthy(plain)) return refuse("Could not create socket from file descriptor.");
  return callMethodNamed(
    "start_SSL",
    [args.get(0), plain, ...args.values(hasMode ? 3 : 2)],
    SCALAR,
  );
}

function stopSsl(args: Frame): Value {
  const socket = SecureSocket.of(args.get(0));
  if (socket?.stop(namedIn(args, 1)) === false) return undefined;
  socket?.downgrade();
  return 1;
}

function close(args: Frame): Value {
  const how = copyInto(newHash(["SSL_fast_shutdown", 1]), namedIn(args, 1));
  if (SecureSocket.of(args.get(0))?.stop(how) === false) return undefined;
  return inherited("close", [args.get(0)]);
}

export const OPENING_METHODS: Readonly<Record<string, SubBody>> = {
  configure,
  configure_SSL: (args) => prepare(args.get(0), namedIn(args, 1)) && args.get(0),
  connect,
  connect_SSL: (args) => handshake(args.get(0), false, namedIn(args, 1)),
  accept,
  accept_SSL: acceptSsl,
  start_SSL: startSsl,
  new_from_fd: newFromDescriptor,
  stop_SSL: stopSsl,
  close,
  DESTROY(args): void {
    const { errno } = osState;
    SecureSocket.of(args.get(0))?.release();
    setErrno(errno);
  },
};
