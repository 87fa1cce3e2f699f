// Socket addresses, between text and bytes. A `sockaddr` is laid out as on Linux.
import { AF_INET, AF_INET6, AF_UNIX } from "./socket-types.ts";

export function parseIpv4(text: string): string | undefined {
  const parts = text.split(".");
  const isValid =
    parts.length === 4 && parts.every((part) => /^(0|[1-9]\d*)$/.test(part) && Number(part) < 256);
  return isValid ? String.fromCharCode(...parts.map(Number)) : undefined;
}

/** As `inet_aton` reads one: in any base, with the last part filling the bytes that are left. */
export function parseLooseIpv4(text: string): string | undefined {
  const parts = text.split(".");
  if (parts.length > 4 || !parts.every((part) => /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(part)))
    return undefined;
  const numbers = parts.map((part) => Number(part.replace(/^0(?=\d)/, "0o")));
  const last = numbers.pop()!;
  if (numbers.some((number) => number > 255) || last >= 256 ** (4 - numbers.length))
    return undefined;
  for (let shift = 24 - 8 * numbers.length; shift >= 0; shift -= 8)
    numbers.push((last >>> shift) & 255);
  return String.fromCharCode(...numbers);
}

export function formatIpv4(octets: string): string {
  return Array.from(octets, (byte) => byte.charCodeAt(0)).join(".");
}

export function bigEndian16(number: number): string {
  return String.fromCharCode((number >> 8) & 255, number & 255);
}

export function readBigEndian16(octets: string, at: number): number {
  return octets.charCodeAt(at) * 256 + octets.charCodeAt(at + 1);
}

export function bigEndian32(number: number): string {
  return bigEndian16(number >>> 16) + bigEndian16(number);
}

export function readBigEndian32(octets: string, at: number): number {
  return readBigEndian16(octets, at) * 65536 + readBigEndian16(octets, at + 2);
}

function parseGroups(text: string, mayEndInIpv4: boolean): string | undefined {
  const groups = (text === "" ? [] : text.split(":")).map((group, index, all) => {
    if (/^[\da-f]{1,4}$/i.test(group)) return bigEndian16(parseInt(group, 16));
    return mayEndInIpv4 && index === all.length - 1 ? parseIpv4(group) : undefined;
  });
  return groups.includes(undefined) ? undefined : groups.join("");
}

export function parseIpv6(text: string): string | undefined {
  const halves = text.split("::");
  const [head, tail] = [
    parseGroups(halves[0], halves.length === 1),
    parseGroups(halves[1] ?? "", true),
  ];
  if (halves.length > 2 || head === undefined || tail === undefined) return undefined;
  const gap = 16 - head.length - tail.length;
  return (halves.length === 1 ? gap === 0 : gap > 0) ? head + "\0".repeat(gap) + tail : undefined;
}

/** The longest run of zero groups is left out, as RFC 5952 asks. */
export function formatIpv6(octets: string): string {
  const groups = Array.from({ length: 8 }, (_, index) =>
    readBigEndian16(octets, index * 2).toString(16),
  );
  const full = `:${groups.join(":")}:`;
  if (/^(:0){5}:(ffff:|0:(?!0:))/.test(full))
    return `::${groups[5] === "0" ? "" : "ffff:"}${formatIpv4(octets.slice(12))}`;
  const longest = (full.match(/(:0){2,}:/g) ?? []).reduce(
    (best, run) => (run.length > best.length ? run : best),
    "",
  );
  return (longest === "" ? full : full.replace(longest, "::")).replace(/^:(?!:)|(?<!:):$/g, "");
}

/** The 4 or 16 bytes of an address of either kind. An IPv6 address may end in `%ZONE`. */
export function parseIp(text: string): string | undefined {
  return parseIpv4(text) ?? parseIpv6(text.replace(/%.*/, ""));
}

export function formatIp(octets: string): string {
  return octets.length === 4 ? formatIpv4(octets) : formatIpv6(octets);
}

/** A number as C's `int`, or a `long` if `size` is 8. */
export function littleEndian(number: number, size: number = 4): string {
  return [...bigEndian32(number)].reverse().join("").padEnd(size, "\0");
}

export function readLittleEndian(octets: string, at: number = 0): number {
  return readBigEndian32([...octets.slice(at, at + 4)].reverse().join(""), 0) | 0;
}

export const SOCKADDR_IN_SIZE = 16;
export const SOCKADDR_IN6_SIZE = 28;
export const UNIX_PATH_SIZE = 108;

export function familyOf(address: string): number {
  return address.charCodeAt(0) + 256 * address.charCodeAt(1);
}

export interface InternetAddress {
  port: number;
  /** 4 or 16 bytes. */
  ip: string;
  scope?: number;
  flow?: number;
}

/** The flow label is in network order, and the scope in the machine's. */
export function packInternet({ port, ip, scope = 0, flow = 0 }: InternetAddress): string {
  const start = String.fromCharCode(ip.length === 4 ? AF_INET : AF_INET6, 0) + bigEndian16(port);
  return ip.length === 4
    ? (start + ip).padEnd(SOCKADDR_IN_SIZE, "\0")
    : start + bigEndian32(flow) + ip + littleEndian(scope);
}

export function unpackInternet(address: string): InternetAddress {
  const port = readBigEndian16(address, 2);
  if (familyOf(address) === AF_INET) return { port, ip: address.slice(4, 8) };
  const scope = readLittleEndian(address, 24) >>> 0;
  return { port, ip: address.slice(8, 24), scope, flow: readBigEndian32(address, 4) };
}

/** As the system gives one: without padding. A name that starts with a NUL is no file's. */
export function packUnix(path: string): string {
  return String.fromCharCode(AF_UNIX, 0) + path + (/^[^\0]/.test(path) ? "\0" : "");
}

export function unpackUnix(address: string): string {
  return address.slice(2, 2 + UNIX_PATH_SIZE).replace(/^([^\0]+)\0[^]*/, "$1");
}
