// IO::Socket::SSL, on the host's TLS. The real one is written on OpenSSL's whole interface, which
// Node does not offer, so this takes its place.
import {
  bless,
  callMethodNamed,
  currentPackage,
  fail,
  type Frame,
  integer,
  LIST,
  type Returned,
  SCALAR,
  str,
  type SubBody,
  truthy,
  type Value,
  type Want,
} from "../../../core/index.ts";
import * as host from "../../../host/index.ts";
import type { TlsSession } from "../../../host/socket-types.ts";
import { S_IFDIR, S_IFMT } from "../../../host/types.ts";
import { fileno, readLine, readLines, sysread } from "../../../io/index.ts";
import { enumerate } from "../../../native/constant-lists.ts";
import { systemBytes } from "../../../os/errno.ts";
import { loadNative } from "../../../program/registry.ts";
import { requireModule } from "../../../program/require.ts";
import { defineModule, defineSubs } from "../../define.ts";
import { exportSymbols } from "../../Exporter/exporting.ts";
import { install as installSsleay } from "../../Net/SSLeay.ts";
import { chosen, defaultAuthorities } from "./SSL/authorities.ts";
import { digestOf, fieldOf, GEN_DNS, GEN_IPADD, readCertificate } from "./SSL/certificates.ts";
import {
  CLASS,
  defaultsFor,
  filter,
  namedIn,
  OPENING_METHODS,
  withDefaults,
} from "./SSL/opening.ts";
import { errorValue, lastError, SecureSocket, WANT_READ, WANT_WRITE } from "./SSL/secure-socket.ts";
import { settingsFrom } from "./SSL/settings.ts";
import { fingerprintOf, hasName } from "./SSL/trust.ts";

const VERSION_NUMBERS: Record<string, number> = {
  TLSv1: 0x301,
  "TLSv1.1": 0x302,
  "TLSv1.2": 0x303,
  "TLSv1.3": 0x304,
};

/** A method that gives nothing until the handshake is over. */
function ofSession(body: (session: TlsSession, args: Frame, want: Want) => Returned): SubBody {
  return (args, want) => {
    const session = SecureSocket.of(args.get(0))?.connection?.session;
    return session === undefined ? [] : body(session, args, want);
  };
}

function describe(der: string | undefined, field: Value): Returned {
  if (der === undefined) return [];
  return truthy(field) ? fieldOf(der, str(field)) : der;
}

function ownCertificate(args: Frame): Returned {
  const pem = SecureSocket.of(args.get(0))?.settings.cert;
  return describe(pem && readCertificate(pem).raw.toString("latin1"), args.get(1));
}

/** The arguments are an algorithm, a certificate other than the peer's, and whether only its key counts. */
function digesting(digest: typeof digestOf): SubBody {
  return (args) => {
    const [self, algorithm, given, isOfKey] = args.values();
    const der = given || SecureSocket.of(self)?.connection?.session?.certificates[0];
    return der && digest(str(der), str(algorithm || "sha256"), truthy(isOfKey));
  };
}

function errstr(args: Frame): Value {
  const error = SecureSocket.of(args.get(0))?.error;
  return error === undefined ? (lastError().get() ?? "") : errorValue(error);
}

/** Reads without using up. */
function peek(args: Frame): Value {
  const count = sysread(args.get(0), args.cell(1), args.get(2), ...args.values(3));
  const length = integer(count ?? 0);
  if (length > 0) SecureSocket.of(args.get(0))?.stream?.unread(str(args.get(1)).slice(-length));
  return count;
}

function settingDefaults(...sides: boolean[]): SubBody {
  return (args) => {
    const given = namedIn(args, str(args.get(0) ?? "") === CLASS ? 1 : 0);
    for (const isServer of sides)
      for (const key of given.keys())
        defaultsFor(isServer).set(str(key).replace(/^(?!SSL_)/, "SSL_"), given.get(key));
  };
}

function defaultCa(args: Frame): Value[] {
  const given = args.values().map((value) => systemBytes(value ?? ""));
  if (given.length > 1)
    chosen.authorities = Object.fromEntries(
      given.flatMap((key, at) => (at % 2 === 0 ? [[key, given[at + 1]]] : [])),
    );
  else if (given.length === 1) {
    const status = host.stat(given[0]);
    const isFolder = typeof status !== "number" && (status.mode & S_IFMT) === S_IFDIR;
    const key = isFolder ? "SSL_ca_path" : "SSL_ca_file";
    chosen.authorities = given[0] === "" ? undefined : { [key]: given[0] };
  }
  return Object.entries(defaultAuthorities()).flat();
}

function refusing(name: string): SubBody {
  return () => fail(`Use of ${name}() not implemented in ${CLASS}`);
}

const METHODS: Readonly<Record<string, SubBody>> = {
  errstr,
  want_read: (args) => SecureSocket.of(args.get(0))?.error === WANT_READ,
  want_write: (args) => SecureSocket.of(args.get(0))?.error === WANT_WRITE,
  is_SSL: (args) => SecureSocket.of(args.get(args.length - 1))?.connection && 1,
  opening(args) {
    const connection = SecureSocket.of(args.get(0))?.connection;
    return connection !== undefined && connection.session === undefined;
  },
  opened(args) {
    const socket = SecureSocket.of(args.get(0));
    const isReady = socket?.stream !== undefined || truthy(socket?.args.get("Listen"));
    return fileno(args.get(0)) !== undefined && isReady;
  },
  pending: (args) => SecureSocket.of(args.get(0))?.stream?.held() ?? 0,
  readline: (args, want) => (want === LIST ? readLines : readLine)(args.get(0)),
  send: refusing("send"),
  recv: refusing("recv"),

  get_cipher: ofSession(({ cipher }) => cipher),
  get_sslversion: ofSession(({ version }) => version.replace(".", "_")),
  get_sslversion_int: ofSession(({ version }) => VERSION_NUMBERS[version]),
  get_servername: ofSession(({ serverName }) => serverName),
  get_session_reused: ofSession(() => 0),
  alpn_selected: ofSession(({ protocol }) => protocol),
  peer_certificate: ofSession(({ certificates }, args) => describe(certificates[0], args.get(1))),
  peer_certificates: ofSession(({ certificates }) => [...certificates]),
  sock_certificate: ownCertificate,
  dump_peer_certificate: ofSession(
    ({ certificates: [der] }) =>
      der &&
      `Subject Name: ${str(fieldOf(der, "subject")[0])}\nIssuer  Name: ${str(fieldOf(der, "issuer")[0])}\n`,
  ),
  get_fingerprint: digesting(fingerprintOf),
  get_fingerprint_bin: digesting(digestOf),
  verify_hostname: ofSession(
    ({ certificates: [der] }, args) => der && Number(hasName(der, str(args.get(1)), args.get(2))),
  ),
  verify_hostname_of_cert: (args) =>
    Number(hasName(str(args.get(1)), str(args.get(0)), args.get(2))),
  // The interface of Net::SSL, which LWP uses: the socket stands for its peer's certificate.
  get_peer_certificate: (args) => args.get(0),
  subject_name: (args) => callMethodNamed("peer_certificate", [args.get(0), "subject"], SCALAR),
  issuer_name: (args) => callMethodNamed("peer_certificate", [args.get(0), "issuer"], SCALAR),

  default_ca: defaultCa,
  set_defaults: settingDefaults(false, true),
  set_ctx_defaults: settingDefaults(false, true),
  set_client_defaults: settingDefaults(false),
  set_server_defaults: settingDefaults(true),
  set_default_context(args): void {
    for (const isServer of [false, true]) defaultsFor(isServer).set("SSL_reuse_ctx", args.get(0));
  },
  set_args_filter_hack(args): void {
    if (typeof args.get(0) === "string")
      fail(`set_args_filter_hack('${str(args.get(0))}') is not supported by pl2js`);
    filter().set(args.get(0));
  },
  // Words such as `inet4` and `debug3` are no symbols.
  import(args): void {
    const names = args.values(1).filter((name) => !/^(?:inet[46]|:?debug\d+)$/.test(str(name)));
    exportSymbols(CLASS, currentPackage(), names);
  },
};

/** A context is its arguments. */
function newContext(args: Frame): Value {
  const given = namedIn(args, 1);
  const isServer = truthy(given.get("SSL_server"));
  const context = withDefaults(given, isServer);
  settingsFrom(context, isServer);
  return bless(context, args.get(0));
}

export function install(): void {
  requireModule("IO/Socket/IP.pm");
  loadNative("Net/SSLeay.pm", installSsleay);
  const constants = {
    SSL_WANT_READ: errorValue(WANT_READ),
    SSL_WANT_WRITE: errorValue(WANT_WRITE),
    ...enumerate("SSL_VERIFY_", "NONE PEER FAIL_IF_NO_PEER_CERT CLIENT_ONCE=4"),
    ...enumerate("SSL_OCSP_", "NO_STAPLE=1 MUST_STAPLE FAIL_HARD=4 FULL_CHAIN=8 TRY_STAPLE=16"),
    GEN_DNS,
    GEN_IPADD,
  };
  const abilities = {
    ...{ client_sni: 1, server_sni: 1, alpn: 1, ecdh: 1, partial_chain: 1, ipv6: "IO::Socket::IP" },
    ...{ npn: "", ocsp: "", multi_cert: "", pha: "", ticket_keycb: "" },
  };
  const questions = Object.entries(abilities).map(([name, can]) => [`can_${name}`, () => can]);
  defineModule(CLASS, {
    version: "2.081",
    isa: ["IO::Socket::IP"],
    export: [...Object.keys(constants), "$SSL_ERROR"],
    constants,
    subs: {
      ...OPENING_METHODS,
      ...METHODS,
      ...Object.fromEntries(questions),
      peek: { body: peek, copiesArguments: false },
    },
  });
  defineSubs(`${CLASS}::SSL_Context`, { new: newContext });
}
