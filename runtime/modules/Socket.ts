// Socket: the constants, the conversion of addresses, and name look-up.
import {
  fail,
  type Frame,
  integer,
  LIST,
  type Returned,
  str,
  type SubBody,
  type Value,
  type Want,
  warn,
} from "../core/index.ts";
import {
  familyOf,
  formatIp,
  littleEndian,
  packInternet,
  packUnix,
  parseIpv4,
  parseIpv6,
  readLittleEndian,
  SOCKADDR_IN_SIZE,
  SOCKADDR_IN6_SIZE,
  UNIX_PATH_SIZE,
  unpackInternet,
  unpackUnix,
} from "../host/addresses.ts";
import { AF_INET, AF_INET6, AF_UNIX } from "../host/socket-types.ts";
import { words } from "../native/constant-lists.ts";
import { octetsOf } from "../native/octets.ts";
import { addressesOf } from "../os/network-databases.ts";
import { defineModule } from "./define.ts";
import { lookUpConstants, optionalConstants, usualConstants } from "./Socket/constants.ts";
import { getaddrinfo, getnameinfo } from "./Socket/look-up.ts";
import { registerCategory, warnIfRegistered } from "./warnings/masks.ts";

const ANY = "\0\0\0\0";

function addressIn(value: Value, name: string): string {
  if (value === undefined) fail(`Undefined address for Socket::${name}`);
  return octetsOf(value, `Wide character in Socket::${name}`);
}

function sized(value: Value, length: number, name: string): string {
  const octets = addressIn(value, name);
  return octets.length === length
    ? octets
    : fail(`Bad arg length for Socket::${name}, length is ${octets.length}, should be ${length}`);
}

function withFamily(octets: string, family: number, name: string): string {
  const found = familyOf(octets.padEnd(2, "\0"));
  return found === family
    ? octets
    : fail(`Bad address family for Socket::${name}, got ${found}, should be ${family}`);
}

function portIn(value: Value, name: string): number {
  const port = integer(value ?? 0);
  const kept = port & 0xffff;
  if (kept !== port)
    warn([`Port number above 0xFFFF, will be truncated to ${kept} for Socket::${name}`]);
  return kept;
}

function unpacked(fields: Value[], want: Want): Returned {
  return want === LIST ? fields : fields[1];
}

function inetAton(args: Frame): Value {
  const text = str(args.get(0));
  const found = text === "" ? 0 : addressesOf(text, AF_INET);
  return typeof found === "number" ? undefined : found.find((ip) => ip.length === 4);
}

function packPath(args: Frame): string {
  if (args.get(0) === undefined) fail("Undefined path for Socket::pack_sockaddr_un");
  const whole = octetsOf(args.get(0));
  if (whole.length > UNIX_PATH_SIZE)
    warn([
      `Path length (${whole.length}) is longer than maximum supported length (${UNIX_PATH_SIZE}) and will be truncated`,
    ]);
  const address = packUnix(whole).slice(0, 2 + UNIX_PATH_SIZE);
  // The length is part of a name that starts with a NUL.
  return /^\0[^]/.test(whole) ? address : address.padEnd(2 + UNIX_PATH_SIZE, "\0");
}

function isIpv6(family: Value, name: string): boolean {
  const number = integer(family);
  if (number !== AF_INET && number !== AF_INET6)
    fail(
      `Bad address family for Socket::${name}, got ${number}, should be either AF_INET or AF_INET6`,
    );
  return number === AF_INET6;
}

function inetNtop(args: Frame): string {
  const ip = octetsOf(args.get(1), "Wide character in Socket::inet_ntop");
  const [family, size] = isIpv6(args.get(0), "inet_ntop") ? ["AF_INET6", 16] : ["AF_INET", 4];
  if (ip.length === size) return formatIp(ip);
  return fail(
    `Bad address length for Socket::inet_ntop on ${family}; got ${ip.length}, should be ${size}`,
  );
}

const FUNCTIONS: Readonly<Record<string, SubBody>> = {
  inet_aton: inetAton,
  inet_ntoa: (args) => formatIp(sized(args.get(0) ?? "", 4, "inet_ntoa")),
  sockaddr_family(args) {
    const address = octetsOf(args.get(0));
    if (address.length >= 2) return familyOf(address);
    return fail(
      `Bad arg length for Socket::sockaddr_family, length is ${address.length}, should be at least 2`,
    );
  },
  pack_sockaddr_in(args) {
    const name = "pack_sockaddr_in";
    return packInternet({ port: portIn(args.get(0), name), ip: sized(args.get(1), 4, name) });
  },
  unpack_sockaddr_in(args, want) {
    const name = "unpack_sockaddr_in";
    const address = withFamily(sized(args.get(0), SOCKADDR_IN_SIZE, name), AF_INET, name);
    const { port, ip } = unpackInternet(address);
    return unpacked([port, ip], want);
  },
  pack_sockaddr_in6(args) {
    const name = "pack_sockaddr_in6";
    const [scope, flow] = [2, 3].map((at) => integer(args.get(at) ?? 0));
    const port = portIn(args.get(0), name);
    return packInternet({ port, ip: sized(args.get(1), 16, name), scope, flow });
  },
  unpack_sockaddr_in6(args, want) {
    const name = "unpack_sockaddr_in6";
    const address = withFamily(sized(args.get(0), SOCKADDR_IN6_SIZE, name), AF_INET6, name);
    const { port, ip, scope, flow } = unpackInternet(address);
    return unpacked([port, ip, scope, flow], want);
  },
  pack_sockaddr_un: packPath,
  unpack_sockaddr_un(args) {
    const name = "unpack_sockaddr_un";
    return unpackUnix(withFamily(addressIn(args.get(0), name), AF_UNIX, name));
  },
};

function inFours(octets: string): string[] {
  return octets.match(/[^]{4}/g)!;
}

const OPTIONAL_FUNCTIONS: Readonly<Record<string, SubBody>> = {
  inet_pton: (args) => (isIpv6(args.get(0), "inet_pton") ? parseIpv6 : parseIpv4)(str(args.get(1))),
  inet_ntop: inetNtop,
  getaddrinfo,
  getnameinfo,
  pack_ip_mreq: (args) =>
    [args.get(0), args.get(1) ?? ANY].map((ip) => sized(ip, 4, "pack_ip_mreq")).join(""),
  unpack_ip_mreq: (args) => inFours(sized(args.get(0), 8, "unpack_ip_mreq")),
  // The structure has the interface before the source, and the arguments have it after.
  pack_ip_mreq_source: (args) =>
    [args.get(0), args.get(2) ?? ANY, args.get(1)]
      .map((ip) => sized(ip, 4, "pack_ip_mreq_source"))
      .join(""),
  unpack_ip_mreq_source(args) {
    const [group, local, source] = inFours(sized(args.get(0), 12, "unpack_ip_mreq_source"));
    return [group, source, local];
  },
  pack_ipv6_mreq: (args) =>
    sized(args.get(0), 16, "pack_ipv6_mreq") + littleEndian(integer(args.get(1))),
  unpack_ipv6_mreq(args) {
    const request = sized(args.get(0), 20, "unpack_ipv6_mreq");
    return [request.slice(0, 16), readLittleEndian(request, 16)];
  },
};

/** `sockaddr_in` and its kin unpack one argument in list context, and otherwise pack. */
function packingOrUnpacking(name: string): SubBody {
  return (args, want) => {
    if (name !== "sockaddr_in" || args.length !== 6)
      return FUNCTIONS[`${want === LIST && args.length === 1 ? "unpack" : "pack"}_${name}`](
        args,
        want,
      );
    warnIfRegistered("Socket", "6-ARG sockaddr_in call is deprecated");
    const [, port, ...quad] = args.values().map((each) => integer(each));
    return packInternet({ port, ip: String.fromCharCode(...quad) });
  };
}

export function install(): void {
  registerCategory("Socket");
  const lineEnds = { CR: "\r", LF: "\n", CRLF: "\r\n" };
  const [usual, lookUps] = [usualConstants(), lookUpConstants()];
  const optional = { ...lineEnds, ...lookUps, ...optionalConstants() };
  const subs = { ...FUNCTIONS };
  for (const name of words("sockaddr_in sockaddr_in6 sockaddr_un"))
    subs[name] = packingOrUnpacking(name);
  const crlf = words("CR LF CRLF $CR $LF $CRLF");
  const exportOk = [...new Set([...Object.keys({ ...optional, ...OPTIONAL_FUNCTIONS }), ...crlf])];
  const exported = Object.keys({ ...usual, ...subs });
  const constants: Record<string, Value> = {};
  for (const [name, value] of Object.entries({ ...usual, ...optional }))
    if (value !== undefined) constants[name] = value;
    else subs[name] = (): never => fail(`Your vendor has not defined Socket macro ${name}, used`);
  const stash = defineModule("Socket", {
    version: "2.033",
    export: exported,
    exportOk,
    exportTags: {
      crlf,
      addrinfo: ["getaddrinfo", "getnameinfo", ...Object.keys(lookUps)],
      all: [...exported, ...exportOk],
    },
    constants,
    subs: { ...subs, ...OPTIONAL_FUNCTIONS },
  });
  for (const [name, text] of Object.entries(lineEnds)) stash.glob(name).scalar.set(text);
}
