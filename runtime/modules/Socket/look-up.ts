// `getaddrinfo` and `getnameinfo`, with the rules of the GNU C library.
import {
  Dual,
  fail,
  type Frame,
  PerlHash,
  integer,
  newHash,
  SCALAR,
  str,
  temporary,
  type Value,
} from "../../core/index.ts";
import {
  familyOf,
  formatIp,
  packInternet,
  parseIp,
  parseLooseIpv4,
  SOCKADDR_IN_SIZE,
  SOCKADDR_IN6_SIZE,
  unpackInternet,
  unpackUnix,
} from "../../host/addresses.ts";
import * as host from "../../host/index.ts";
import {
  AF_INET,
  AF_INET6,
  AF_UNIX,
  AF_UNSPEC,
  EAI_NONAME,
  IPPROTO_TCP,
  IPPROTO_UDP,
  SOCK_DGRAM,
  SOCK_RAW,
  SOCK_STREAM,
} from "../../host/socket-types.ts";
import { octetsOf } from "../../native/octets.ts";
import { getservbyname, getservbyport } from "../../os/network-databases.ts";

const [AI_PASSIVE, AI_CANONNAME, AI_NUMERICHOST, AI_V4MAPPED, AI_NUMERICSERV] = [1, 2, 4, 8, 1024];
const [NI_NUMERICHOST, NI_NUMERICSERV, NI_NAMEREQD, NI_DGRAM] = [1, 2, 8, 16];
const [NO_HOST, NO_SERVICE] = [1, 2];
const [EAI_BADFLAGS, EAI_FAMILY, EAI_SOCKTYPE, EAI_SERVICE, EAI_ADDRFAMILY] = [-1, -6, -7, -8, -9];

/** By the negated code. */
const MESSAGES = [
  "",
  "Bad value for ai_flags",
  "Name or service not known",
  "Temporary failure in name resolution",
  "Non-recoverable failure in name resolution",
  "No address associated with hostname",
  "ai_family not supported",
  "ai_socktype not supported",
  "Servname not supported for ai_socktype",
  "Address family for hostname not supported",
];

const KINDS = [
  { socktype: SOCK_STREAM, protocol: IPPROTO_TCP, name: "tcp" },
  { socktype: SOCK_DGRAM, protocol: IPPROTO_UDP, name: "udp" },
  { socktype: SOCK_RAW, protocol: 0, name: undefined },
];
const MAPPED_PREFIX = `${"\0".repeat(10)}\xff\xff`;

type Hints = Record<"flags" | "family" | "socktype" | "protocol", number>;
type Service = Pick<Hints, "socktype" | "protocol"> & { port: number };

function outcome(code: number, ...results: Value[]): Value[] {
  return [temporary(new Dual(code, MESSAGES[-code] ?? "")), ...results];
}

function servicesFor(service: string, hints: Hints): Service[] | number {
  const fitting = KINDS.filter(
    ({ socktype, protocol }) =>
      [0, socktype].includes(hints.socktype) &&
      (socktype === SOCK_RAW || [0, protocol].includes(hints.protocol)),
  );
  if (fitting.length === 0) return EAI_SOCKTYPE;
  const kinds = hints.socktype === 0 && hints.protocol === 0 ? fitting : fitting.slice(0, 1);
  const isNumber = /^\d*$/.test(service);
  if (!isNumber && (hints.flags & AI_NUMERICSERV) !== 0) return EAI_NONAME;
  if (service !== "" && kinds[0].socktype === SOCK_RAW) return EAI_SERVICE;
  const services = kinds.flatMap(({ socktype, protocol, name }) => {
    const port = isNumber ? Number(service) : name && getservbyname(SCALAR, service, name);
    return typeof port === "number" ? { socktype, protocol: protocol || hints.protocol, port } : [];
  });
  return services.length === 0 ? EAI_SERVICE : services;
}

function addressesFor(name: string, { flags, family }: Hints): string[] | number {
  const fits = (ip: string): boolean => family !== (ip.length === 4 ? AF_INET6 : AF_INET);
  if (name === "") {
    const texts = (flags & AI_PASSIVE) !== 0 ? ["0.0.0.0", "::"] : ["::1", "127.0.0.1"];
    return texts.map((text) => parseIp(text)!).filter(fits);
  }
  const numeric = parseLooseIpv4(name) ?? parseIp(name);
  if (numeric === undefined && (flags & AI_NUMERICHOST) !== 0) return EAI_NONAME;
  const maps = family === AF_INET6 && (flags & AI_V4MAPPED) !== 0;
  const found = numeric ? [numeric] : host.lookUpName(name, maps ? AF_UNSPEC : family);
  if (typeof found === "number") return found;
  if (found.some(fits)) return found.filter(fits);
  return maps ? found.map((ip) => MAPPED_PREFIX + ip) : EAI_ADDRFAMILY;
}

function hintsIn(given: Value): Hints {
  if (given !== undefined && !(given instanceof PerlHash)) fail("hints is not a HASH reference");
  const [flags, family, socktype, protocol] = ["flags", "family", "socktype", "protocol"].map(
    (key) => integer(given?.get(key) ?? 0),
  );
  return { flags, family, socktype, protocol };
}

export function getaddrinfo(args: Frame): Value[] {
  if (args.length > 3) fail("Usage: Socket::getaddrinfo(host, service, hints)");
  const [name, service] = [0, 1].map((at) => octetsOf(args.get(at) ?? ""));
  const hints = hintsIn(args.get(2));
  const wantsName = (hints.flags & AI_CANONNAME) !== 0;
  if (name === "" && service === "") return outcome(EAI_NONAME);
  if (name === "" && wantsName) return outcome(EAI_BADFLAGS);
  if (![AF_UNSPEC, AF_INET, AF_INET6].includes(hints.family)) return outcome(EAI_FAMILY);
  const services = servicesFor(service, hints);
  if (typeof services === "number") return outcome(services);
  const addresses = addressesFor(name, hints);
  if (typeof addresses === "number") return outcome(addresses);
  const scope = Number(/%(\d+)$/.exec(name)?.[1] ?? 0);
  const results = addresses.flatMap((ip) => services.map((each) => ({ ip, ...each })));
  return outcome(
    0,
    ...results.map(({ ip, port, socktype, protocol }, at) => {
      const addr = packInternet({ ip, port, scope });
      const canonname = wantsName && at === 0 ? name : undefined;
      const fields = { family: familyOf(addr), socktype, protocol, addr, canonname };
      return newHash(Object.entries(fields).flat());
    }),
  );
}

export function getnameinfo(args: Frame): Value[] {
  if (args.length < 1 || args.length > 3)
    fail("Usage: Socket::getnameinfo(addr, flags=0, xflags=0)");
  const given = args.get(0);
  if (given === undefined || typeof given === "number") fail("addr is not a string");
  const address = str(given);
  const [flags, omitted] = [1, 2].map((at) => integer(args.get(at) ?? 0));
  const answer = (name: Value, service: Value): Value[] =>
    outcome(0, omitted & NO_HOST ? undefined : name, omitted & NO_SERVICE ? undefined : service);
  if (familyOf(address) === AF_UNIX) return answer(host.hostName(), unpackUnix(address));
  const size = { [AF_INET]: SOCKADDR_IN_SIZE, [AF_INET6]: SOCKADDR_IN6_SIZE }[familyOf(address)];
  if (size === undefined || address.length < size) return outcome(EAI_FAMILY);
  const { ip, port, scope } = unpackInternet(address);
  const wantsName = (omitted & NO_HOST) === 0;
  const name = wantsName && (flags & NI_NUMERICHOST) === 0 ? host.lookUpAddress(ip) : EAI_NONAME;
  if (wantsName && typeof name === "number" && (flags & NI_NAMEREQD) !== 0) return outcome(name);
  const service =
    (flags & NI_NUMERICSERV) === 0 && getservbyport(SCALAR, port, flags & NI_DGRAM ? "udp" : "tcp");
  return answer(
    typeof name === "string" ? name : formatIp(ip) + (scope ? `%${scope}` : ""),
    (service as Value) || String(port),
  );
}
