// Socket: the constants and the conversion of addresses, which many libraries use without opening a
// connection. There are no sockets, and no names are looked up.
import {
  Dual,
  fail,
  type Frame,
  integer,
  LIST,
  type Returned,
  str,
  type SubBody,
  temporary,
  type Value,
  type Want,
} from "../core/index.ts";
import { unsupported } from "../os/unsupported.ts";
import { defineModule } from "./define.ts";
import {
  bigEndian16,
  bigEndian32,
  formatIpv4,
  formatIpv6,
  parseIpv4,
  parseIpv6,
  parseLooseIpv4,
  readBigEndian16,
  readBigEndian32,
} from "./Socket/addresses.ts";
import { enumerate, words } from "../native/constant-lists.ts";
import { octetsOf } from "../native/octets.ts";
import { registerCategory } from "./warnings/masks.ts";

const [UNIX, INET, INET6] = [1, 2, 10];
const FAMILIES = `UNSPEC UNIX=${UNIX} INET=${INET} APPLETALK=5 X25=9 INET6=${INET6} KEY=15 ROUTE SNA=22 MAX=46`;
const LOOPBACK = "\x7f\0\0\x01";
const PATH_BYTES = 108;

function sized(value: Value, length: number, name: string): string {
  if (value === undefined) fail(`Undefined address for Socket::${name}`);
  const octets = octetsOf(value, `Wide character in Socket::${name}`);
  return octets.length === length
    ? octets
    : fail(`Bad arg length for Socket::${name}, length is ${octets.length}, should be ${length}`);
}

function withFamily(value: Value, family: number, length: number, name: string): string {
  const octets = sized(value, length, name);
  const found = octets.charCodeAt(0);
  return found === family
    ? octets
    : fail(`Bad address family for Socket::${name}, got ${found}, should be ${family}`);
}

function header(family: number): string {
  return String.fromCharCode(family, 0);
}

function reversed(octets: string): string {
  return [...octets].reverse().join("");
}

function unpacked(fields: Value[], want: Want): Returned {
  return want === LIST ? fields : fields[1];
}

function inetAton(args: Frame): Value {
  const text = str(args.get(0));
  if (text === "localhost") return LOOPBACK;
  return (
    parseLooseIpv4(text) ??
    (/[a-z]/i.test(text) ? unsupported("Looking up a host name") : undefined)
  );
}

function isIpv6(family: Value, name: string): boolean {
  const number = integer(family);
  if (number !== INET && number !== INET6)
    fail(
      `Bad address family for Socket::${name}, got ${number}, should be either AF_INET or AF_INET6`,
    );
  return number === INET6;
}

const FUNCTIONS: Readonly<Record<string, SubBody>> = {
  inet_aton: inetAton,
  inet_ntoa: (args) => formatIpv4(sized(args.get(0), 4, "inet_ntoa")),
  sockaddr_family: (args) => octetsOf(args.get(0)).charCodeAt(0),
  pack_sockaddr_in: (args) =>
    header(INET) +
    bigEndian16(integer(args.get(0))) +
    sized(args.get(1), 4, "pack_sockaddr_in") +
    "\0".repeat(8),
  unpack_sockaddr_in(args, want) {
    const octets = withFamily(args.get(0), INET, 16, "unpack_sockaddr_in");
    return unpacked([readBigEndian16(octets, 2), octets.slice(4, 8)], want);
  },
  // The flow label is in network order, and the scope in the machine's.
  pack_sockaddr_in6(args) {
    const [port, address, scope, flow] = args.values();
    const start = header(INET6) + bigEndian16(integer(port)) + bigEndian32(integer(flow));
    return start + sized(address, 16, "pack_sockaddr_in6") + reversed(bigEndian32(integer(scope)));
  },
  unpack_sockaddr_in6(args, want) {
    const octets = withFamily(args.get(0), INET6, 28, "unpack_sockaddr_in6");
    const scope = readBigEndian32(reversed(octets.slice(24)), 0);
    const flow = readBigEndian32(octets, 4);
    return unpacked([readBigEndian16(octets, 2), octets.slice(8, 24), scope, flow], want);
  },
  pack_sockaddr_un: (args) =>
    header(UNIX) + octetsOf(args.get(0)).padEnd(PATH_BYTES, "\0").slice(0, PATH_BYTES),
  unpack_sockaddr_un: (args) =>
    octetsOf(args.get(0))
      .slice(2)
      .replace(/^([^\0]+)\0[^]*/, "$1"),
};

const OPTIONAL_FUNCTIONS: Readonly<Record<string, SubBody>> = {
  inet_pton: (args) => (isIpv6(args.get(0), "inet_pton") ? parseIpv6 : parseIpv4)(str(args.get(1))),
  inet_ntop: (args) =>
    isIpv6(args.get(0), "inet_ntop")
      ? formatIpv6(sized(args.get(1), 16, "inet_ntop"))
      : formatIpv4(sized(args.get(1), 4, "inet_ntop")),
  // These report failure by their first value, so a library that probes them as it loads goes on.
  getaddrinfo: () => [temporary(new Dual(-4, "getaddrinfo is not supported by pl2js"))],
  getnameinfo: () => [temporary(new Dual(-4, "getnameinfo is not supported by pl2js"))],
};

/** `sockaddr_in` and its kin unpack one argument in list context, and otherwise pack. */
function packingOrUnpacking(name: string): SubBody {
  return (args, want) =>
    FUNCTIONS[`${want === LIST && args.length === 1 ? "unpack" : "pack"}_${name}`](args, want);
}

export function install(): void {
  registerCategory("Socket");
  const usual = {
    ...enumerate("AF_", FAMILIES),
    ...enumerate("PF_", FAMILIES),
    ...enumerate("SOCK_", "STREAM=1 DGRAM RAW RDM SEQPACKET"),
    ...enumerate(
      "SO_",
      `DEBUG=1 REUSEADDR TYPE ERROR DONTROUTE BROADCAST SNDBUF RCVBUF KEEPALIVE OOBINLINE LINGER=13
      REUSEPORT=15 PASSCRED PEERCRED RCVLOWAT SNDLOWAT RCVTIMEO SNDTIMEO ACCEPTCONN=30 PROTOCOL=38 DOMAIN`,
    ),
    ...enumerate("IP_", "TOS=1 TTL HDRINCL OPTIONS RECVOPTS=6 RETOPTS"),
    ...enumerate(
      "MSG_",
      "OOB=1 PEEK DONTROUTE=4 CTRUNC=8 TRUNC=32 DONTWAIT=64 EOR=128 WAITALL=256 NOSIGNAL=16384",
    ),
    ...enumerate(
      "",
      "SHUT_RD SHUT_WR SHUT_RDWR SOL_SOCKET=1 SCM_RIGHTS=1 SCM_CREDENTIALS SOMAXCONN=4096 IOV_MAX=1024",
    ),
    INADDR_ANY: "\0\0\0\0",
    INADDR_LOOPBACK: LOOPBACK,
    INADDR_BROADCAST: "\xff".repeat(4),
    INADDR_NONE: "\xff".repeat(4),
  };
  const lineEnds = { CR: "\r", LF: "\n", CRLF: "\r\n" };
  const lookups = {
    ...enumerate(
      "AI_",
      "PASSIVE=1 CANONNAME NUMERICHOST=4 V4MAPPED=8 ALL=16 ADDRCONFIG=32 NUMERICSERV=1024",
    ),
    ...enumerate(
      "",
      "NI_NUMERICHOST=1 NI_NUMERICSERV NI_NOFQDN=4 NI_NAMEREQD=8 NI_DGRAM=16 NIx_NOHOST=1 NIx_NOSERV",
    ),
    ...enumerate(
      "EAI_",
      "SYSTEM=-11 ADDRFAMILY=-9 SERVICE SOCKTYPE FAMILY NODATA FAIL AGAIN NONAME BADFLAGS",
    ),
  };
  const optional = {
    ...lineEnds,
    ...lookups,
    ...enumerate("IPPROTO_", "IP ICMP IGMP TCP=6 UDP=17 IPV6=41 ICMPV6=58 SCTP=132 RAW=255"),
    ...enumerate("TCP_", "NODELAY=1 MAXSEG CORK KEEPIDLE KEEPINTVL KEEPCNT"),
    ...enumerate("", "IPV6_V6ONLY=26 SOCK_NONBLOCK=2048 SOCK_CLOEXEC=524288"),
    IN6ADDR_ANY: parseIpv6("::"),
    IN6ADDR_LOOPBACK: parseIpv6("::1"),
  };
  const subs = {
    ...FUNCTIONS,
    ...Object.fromEntries(
      words("sockaddr_in sockaddr_in6 sockaddr_un").map((name) => [name, packingOrUnpacking(name)]),
    ),
  };
  const crlf = words("CR LF CRLF $CR $LF $CRLF");
  const exportOk = [...Object.keys({ ...optional, ...OPTIONAL_FUNCTIONS }), ...crlf];
  const exported = Object.keys({ ...usual, ...subs });
  const stash = defineModule("Socket", {
    version: "2.033",
    export: exported,
    exportOk,
    exportTags: {
      crlf,
      addrinfo: ["getaddrinfo", "getnameinfo", ...Object.keys(lookups)],
      all: [...exported, ...exportOk],
    },
    constants: { ...usual, ...optional },
    subs: { ...subs, ...OPTIONAL_FUNCTIONS },
  });
  for (const [name, text] of Object.entries(lineEnds)) stash.glob(name).scalar.set(text);
}
