// Hosts, networks, protocols and services. Hosts are looked up by the system, and the rest in /etc.
import { integer, LIST, mainGlob, str, type Value, type Want } from "../core/index.ts";
import { parseIp, parseIpv4, parseLooseIpv4, readBigEndian32 } from "../host/addresses.ts";
import * as host from "../host/index.ts";
import { AF_INET, AF_INET6, EAI_AGAIN } from "../host/socket-types.ts";
import { readWholeFile } from "./read-file.ts";

type Database = "hosts" | "networks" | "protocols" | "services";

interface Entry {
  name: string;
  aliases: string[];
  /** What follows those in a builtin's list. */
  fields: Value[];
}

/** For a system without these files, such as Windows or a small container. */
const BUILT_IN: Partial<Record<Database, string>> = {
  protocols: `ip 0 IP,icmp 1 ICMP,igmp 2 IGMP,tcp 6 TCP,udp 17 UDP,ipv6 41 IPv6,ipv6-icmp 58 IPv6-ICMP,
    sctp 132 SCTP`,
  services: `echo 7/tcp,echo 7/udp,discard 9/tcp,daytime 13/tcp,ftp-data 20/tcp,ftp 21/tcp,ssh 22/tcp,
    telnet 23/tcp,smtp 25/tcp mail,time 37/tcp,whois 43/tcp,domain 53/tcp,domain 53/udp,tftp 69/udp,
    http 80/tcp www,pop3 110/tcp,nntp 119/tcp,ntp 123/udp,imap2 143/tcp imap,snmp 161/udp,ldap 389/tcp,
    https 443/tcp,submissions 465/tcp smtps,syslog 514/udp,submission 587/tcp,ldaps 636/tcp,
    imaps 993/tcp,pop3s 995/tcp,mysql 3306/tcp,postgresql 5432/tcp postgres,redis 6379/tcp`,
};

function parseEntry(database: Database, [first, second, ...aliases]: string[]): Entry[] {
  if (database === "hosts") {
    const address = parseIpv4(first);
    return address ? [{ name: second, aliases, fields: [AF_INET, 4, address] }] : [];
  }
  const [number, protocol] = second.split("/");
  const network = (): number =>
    readBigEndian32(parseIpv4(`${second}.0.0.0`.split(".", 4).join(".")) ?? "", 0);
  const fields =
    database === "networks"
      ? [AF_INET, network()]
      : [Number(number), ...(database === "services" ? [protocol] : [])];
  return [{ name: first, aliases, fields }];
}

const parsed: Partial<Record<Database, readonly Entry[]>> = {};

function entriesOf(database: Database): readonly Entry[] {
  const lines = (): string[] =>
    readWholeFile(`/etc/${database}`)?.split("\n") ?? BUILT_IN[database]?.split(",") ?? [];
  return (parsed[database] ??= lines()
    .map((line) => line.replace(/#.*/, "").trim().split(/\s+/))
    .flatMap((words) => (words.length < 2 ? [] : parseEntry(database, words))));
}

function isCalled(entry: Entry, name: string): boolean {
  return entry.name === name || entry.aliases.includes(name);
}

/** In scalar context a search by name gives the field at `numberAt`, and any other the name. */
function answer(want: Want, entry: Entry | undefined, numberAt?: number): Value | Value[] {
  if (want === LIST) return entry ? [entry.name, entry.aliases.join(" "), ...entry.fields] : [];
  return numberAt === undefined ? entry?.name : entry?.fields[numberAt];
}

const positions: Partial<Record<Database, number>> = {};

function next(want: Want, database: Database): Value | Value[] {
  positions[database] = (positions[database] ?? 0) + 1;
  return answer(want, entriesOf(database)[positions[database] - 1]);
}

function rewind(database: Database): boolean {
  return delete positions[database];
}

/** The values of `h_errno`, which perl leaves in `$?`. */
const [HOST_NOT_FOUND, TRY_AGAIN] = [1, 2];

function noHost(want: Want, code: number): Value | Value[] {
  mainGlob("?").scalar.set(code === EAI_AGAIN ? TRY_AGAIN : HOST_NOT_FOUND);
  return answer(want, undefined);
}

/** A host's addresses, or an `EAI_` code. An address in numbers stands for itself. */
export function addressesOf(name: string, family: number): string[] | number {
  const numeric = parseLooseIpv4(name) ?? parseIp(name);
  return numeric === undefined ? host.lookUpName(name, family) : [numeric];
}

export function gethostbyname(want: Want, given: Value): Value | Value[] {
  const name = str(given, "gethostbyname");
  const found = name === "" ? [] : addressesOf(name, AF_INET);
  if (typeof found === "number") return noHost(want, found);
  if (found[0]?.length !== 4) return noHost(want, 0);
  const listed = entriesOf("hosts").find((entry) => isCalled(entry, name));
  return answer(want, { name, aliases: [], ...listed, fields: [AF_INET, 4, ...found] }, 2);
}

export function gethostbyaddr(want: Want, given: Value, type: Value): Value | Value[] {
  const [address, family] = [str(given, "gethostbyaddr"), integer(type, "gethostbyaddr", 1)];
  const size = { [AF_INET]: 4, [AF_INET6]: 16 }[family];
  const name = address.length === size ? host.lookUpAddress(address) : 0;
  if (typeof name === "number") return noHost(want, name);
  const aliases = entriesOf("hosts").find((entry) => entry.name === name)?.aliases ?? [];
  return answer(want, { name, aliases, fields: [family, size, address] });
}

export function getnetbyname(want: Want, name: Value): Value | Value[] {
  const wanted = str(name, "getnetbyname");
  return answer(
    want,
    entriesOf("networks").find((entry) => isCalled(entry, wanted)),
    1,
  );
}

export function getnetbyaddr(want: Want, address: Value, type: Value): Value | Value[] {
  const [number, family] = [integer(address, "getnetbyaddr"), integer(type, "getnetbyaddr", 1)];
  const isWanted = ({ fields }: Entry): boolean => fields[0] === family && fields[1] === number;
  return answer(want, entriesOf("networks").find(isWanted));
}

export function getprotobyname(want: Want, name: Value): Value | Value[] {
  const wanted = str(name, "getprotobyname");
  return answer(
    want,
    entriesOf("protocols").find((entry) => isCalled(entry, wanted)),
    0,
  );
}

export function getprotobynumber(want: Want, number: Value): Value | Value[] {
  const wanted = integer(number, "getprotobynumber");
  return answer(
    want,
    entriesOf("protocols").find(({ fields }) => fields[0] === wanted),
  );
}

/** An empty protocol stands for any. */
function servicesOver(protocol: string): Entry[] {
  return entriesOf("services").filter(({ fields }) => protocol === "" || fields[1] === protocol);
}

export function getservbyname(want: Want, name: Value, protocol: Value): Value | Value[] {
  const wanted = str(name, "getservbyname");
  const services = servicesOver(str(protocol, "getservbyname", 1));
  return answer(
    want,
    services.find((entry) => isCalled(entry, wanted)),
    0,
  );
}

export function getservbyport(want: Want, port: Value, protocol: Value): Value | Value[] {
  const wanted = integer(port, "getservbyport");
  const services = servicesOver(str(protocol, "getservbyport", 1));
  return answer(
    want,
    services.find(({ fields }) => fields[0] === wanted),
  );
}

export const gethostent = (want: Want): Value | Value[] => next(want, "hosts");
export const sethostent = (_staysOpen: Value): boolean => rewind("hosts");
export const endhostent = (): boolean => rewind("hosts");

export const getnetent = (want: Want): Value | Value[] => next(want, "networks");
export const setnetent = (_staysOpen: Value): boolean => rewind("networks");
export const endnetent = (): boolean => rewind("networks");

export const getprotoent = (want: Want): Value | Value[] => next(want, "protocols");
export const setprotoent = (_staysOpen: Value): boolean => rewind("protocols");
export const endprotoent = (): boolean => rewind("protocols");

export const getservent = (want: Want): Value | Value[] => next(want, "services");
export const setservent = (_staysOpen: Value): boolean => rewind("services");
export const endservent = (): boolean => rewind("services");
