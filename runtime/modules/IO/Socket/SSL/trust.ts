// Whether a peer is who it should be. The host has checked the chain; the rest is decided here.
import {
  callCode,
  Code,
  fail,
  PerlArray,
  PerlHash,
  SCALAR,
  str,
  truthy,
  type Value,
} from "../../../../core/index.ts";
import { parseIp } from "../../../../host/addresses.ts";
import type { TlsSession } from "../../../../host/socket-types.ts";
import { hexDigits } from "../../../../native/octets.ts";
import {
  alternativeNames,
  commonName,
  digestOf,
  oneLine,
  readCertificate,
} from "./certificates.ts";
import { VERIFY_FAIL_IF_NO_PEER_CERT, VERIFY_PEER, verifyMode } from "./settings.ts";

interface Scheme {
  wildcards: "anywhere" | "full_label" | "none";
  /** When the common name counts: `default` is only if there are no alternative names. */
  subject: "always" | "default" | "never";
  /** The lengths of the addresses that may stand as a common name. */
  ipSizes?: number[];
}

const SCHEMES: [names: RegExp, scheme: Scheme][] = [
  [/^default$/, { wildcards: "anywhere", subject: "always", ipSizes: [4, 16] }],
  [/^(?:www|http)$/, { wildcards: "anywhere", subject: "default", ipSizes: [4] }],
  [/^(?:xmpp|ftp|rfc(?:2818|3920|4217))$/, { wildcards: "anywhere", subject: "default" }],
  [
    /^(?:ldap|smtp|imap|pop3|acap|nntp|netconf|syslog|snmp|rfc(?:4513|2595|4642|5539|5538|5425|5953))$/,
    { wildcards: "full_label", subject: "always" },
  ],
  [/^(?:gist|rfc5971)$/, { wildcards: "full_label", subject: "default" }],
  [/^(?:sip|rfc5922)$/, { wildcards: "none", subject: "always" }],
];

function schemeFor(given: Value): Scheme {
  if (!(given instanceof PerlHash)) {
    const name = truthy(given) ? str(given) : "default";
    return SCHEMES.find(([names]) => names.test(name))?.[1] ?? fail(`scheme ${name} not defined`);
  }
  const [inAlternatives, common] = ["wildcards_in_alt", "check_cn"].map((key) =>
    str(given.get(key) ?? ""),
  );
  const wildcards = { anywhere: "anywhere", full_label: "full_label", leftmost: "full_label" };
  const subjects = { always: "always", when_only: "default" };
  const version = str(given.get("ip_in_cn") ?? 0);
  return {
    wildcards: Reflect.get(wildcards, inAlternatives) ?? "none",
    subject: Reflect.get(subjects, common) ?? "never",
    ipSizes: { 0: [], 4: [4], 6: [16] }[version] ?? [4, 16],
  };
}

export function hasName(der: string, identity: string, given: Value): boolean {
  if (given instanceof PerlHash ? given.keys().length === 0 : str(given ?? "") === "none")
    return true;
  const name = identity.replace(/\.+$/, "");
  const callback = given instanceof PerlHash ? given.get("callback") : undefined;
  if (callback instanceof Code)
    return truthy(callCode(callback, [name, commonName(der), ...alternativeNames(der)], SCALAR));
  const { wildcards, subject, ipSizes = [] } = schemeFor(given);
  const certificate = readCertificate(der);
  const ip = name.includes("%") ? undefined : parseIp(name);
  if (ip !== undefined) {
    if (certificate.checkIP(name) !== undefined) return true;
    const hasNames = /(?:^|, )DNS:/.test(certificate.subjectAltName ?? "");
    const counts = subject === "always" || (subject === "default" && !hasNames);
    return counts && ipSizes.includes(ip.length) && commonName(der) === name;
  }
  // To OpenSSL, a name that starts with a dot stands for all that end so.
  if (!/^[\w-][\w.-]*$/.test(name)) return false;
  const rules = { wildcards: wildcards !== "none", partialWildcards: wildcards === "anywhere" };
  return certificate.checkHost(name, { subject, ...rules }) !== undefined;
}

export function fingerprintOf(der: string, algorithm: string, isOfKey: boolean): string {
  const digits = [...digestOf(der, algorithm, isOfKey)].map((byte) =>
    hexDigits(byte.charCodeAt(0), 2),
  );
  return `${algorithm}$${isOfKey ? "pub$" : ""}${digits.join("").toLowerCase()}`;
}

const DIGESTS_BY_LENGTH: Record<number, string | undefined> = {
  32: "md5",
  40: "sha1",
  64: "sha256",
};

function isPinned(der: string, pins: Value): boolean {
  const all = pins instanceof PerlArray ? pins.values() : [pins];
  return all.filter(truthy).some((pin) => {
    const [, named, ofKey, digits] =
      /^(?:([\w-]+)\$)?(pub\$)?([\da-f:]+)$/.exec(str(pin).toLowerCase()) ??
      fail(`invalid fingerprint '${str(pin)}'`);
    const digest = digits.replaceAll(":", "");
    const algorithm =
      named ??
      DIGESTS_BY_LENGTH[digest.length] ??
      fail(`cannot detect hash algorithm from fingerprint '${str(pin)}'`);
    return fingerprintOf(der, algorithm, ofKey !== undefined).endsWith(`$${digest}`);
  });
}

/** `SSL_verify_callback` sees each certificate, from the root down, with the verdict on the chain. */
function passesCallback(callback: Code, { certificates, distrust }: TlsSession): boolean {
  return certificates.toReversed().every((der, at) => {
    const { issuer, subject } = readCertificate(der);
    const [isTrusted, depth] = [Number(distrust === undefined), certificates.length - 1 - at];
    const names = oneLine(issuer) + oneLine(subject);
    return truthy(callCode(callback, [isTrusted, 0, names, distrust ?? 0, der, depth], SCALAR));
  });
}

export const WRONG_NAME = "hostname verification failed";
const NOT_TRUSTED = "error:0A000086:SSL routines::certificate verify failed";
const NO_CERTIFICATE = "error:0A0000C7:SSL routines::peer did not return a certificate";

/** Undefined if the peer is accepted. `name` is what a client expects it to be called. */
export function objectionTo(
  session: TlsSession,
  args: PerlHash,
  isServer: boolean,
  name: string,
): string | undefined {
  const mode = verifyMode(args, isServer);
  if ((isServer ? mode & VERIFY_PEER : mode) === 0) return undefined;
  const [der] = session.certificates;
  if (der === undefined)
    return isServer && (mode & VERIFY_FAIL_IF_NO_PEER_CERT) === 0 ? undefined : NO_CERTIFICATE;
  if (isPinned(der, args.get("SSL_fingerprint"))) return undefined;
  const callback = args.get("SSL_verify_callback");
  const isTrusted =
    callback instanceof Code ? passesCallback(callback, session) : session.distrust === undefined;
  if (!isTrusted) return NOT_TRUSTED;
  const scheme = args.get("SSL_verifycn_scheme");
  if (isServer && !truthy(args.get("SSL_verifycn_name"))) return undefined;
  return hasName(der, name, scheme) ? undefined : WRONG_NAME;
}
