// What can be asked of a certificate. Perl holds one as its DER bytes, where Net::SSLeay has a pointer.
import { encodeUtf8, fail, type Value } from "../../../../core/index.ts";
import { parseIp } from "../../../../host/addresses.ts";
import * as host from "../../../../host/index.ts";
import { toByteArray } from "../../../../native/octets.ts";

type Crypto = typeof import("node:crypto");

export const [GEN_EMAIL, GEN_DNS, GEN_URI, GEN_IPADD] = [1, 2, 6, 7];

function crypto(): Crypto {
  return host.nodeModule<Crypto>("crypto") ?? fail("Certificates need Node");
}

/** The first one in PEM text, or one in DER. */
export function readCertificate(bytes: string): InstanceType<Crypto["X509Certificate"]> {
  const { X509Certificate } = crypto();
  try {
    return new X509Certificate(toByteArray(bytes));
  } catch {
    return fail("Not a certificate");
  }
}

function partsOf(name: string | undefined): string[] {
  return name ? encodeUtf8(name.replace(/\\([,+"\\<>;# ])/g, "$1")).split("\n") : [];
}

/** As in `/C=DE/CN=example.org`. */
export function oneLine(name: string | undefined): string {
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  return partsOf(name)
    .map((part) => `/${part.replace(/[\x80-\xff]/g, escape)}`)
    .join("");
}

export function commonName(der: string): string | undefined {
  const parts = partsOf(readCertificate(der).subject);
  return parts.find((part) => part.startsWith("CN="))?.slice("CN=".length);
}

const NAME_KINDS: Record<string, number | undefined> = {
  email: GEN_EMAIL,
  DNS: GEN_DNS,
  URI: GEN_URI,
  "IP Address": GEN_IPADD,
};

/** Each kind, followed by the name. Node puts in quotes a name that could be misread. */
export function alternativeNames(der: string): Value[] {
  const listed = readCertificate(der).subjectAltName ?? "";
  const entries = listed.matchAll(/([^:]+):("(?:[^"\\]|\\.)*"|[^,]*)(?:, |$)/gy);
  return [...entries].flatMap(([, label, text]) => {
    const kind = NAME_KINDS[label];
    const name: string = text[0] === '"' ? JSON.parse(text) : text;
    return kind === undefined ? [] : [kind, kind === GEN_IPADD ? parseIp(name) : encodeUtf8(name)];
  });
}

/** Of the whole certificate, or of its public key with the description of that. */
export function digestOf(der: string, algorithm: string, isOfKey: boolean): string {
  if (!crypto().getHashes().includes(algorithm))
    fail(`digest algorithm ${algorithm} is not available`);
  const bytes = isOfKey ? publicKeyBits(der) : toByteArray(der);
  return crypto().createHash(algorithm).update(bytes).digest("binary");
}

/** The key's own bytes: the bit string that follows the algorithm in its DER form. */
function publicKeyBits(der: string): Uint8Array {
  const info = readCertificate(der).publicKey.export({ type: "spki", format: "der" });
  const contentsAt = (at: number): number => at + 2 + (info[at + 1] < 128 ? 0 : info[at + 1] - 128);
  const algorithm = contentsAt(0);
  const bits = contentsAt(algorithm) + info[algorithm + 1];
  return info.subarray(contentsAt(bits) + 1);
}

/** The fields of `peer_certificate`. */
export function fieldOf(der: string, field: string): Value[] {
  if (field === "issuer" || field === "authority") return [oneLine(readCertificate(der).issuer)];
  if (field === "subject" || field === "owner") return [oneLine(readCertificate(der).subject)];
  if (field === "commonName" || field === "cn") return [commonName(der)];
  if (field === "subjectAltNames") return alternativeNames(der);
  return fail(
    "invalid argument for peer_certificate, valid are: issuer subject commonName subjectAltNames authority owner cn",
  );
}
