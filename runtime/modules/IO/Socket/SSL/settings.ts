// From the `SSL_` arguments to what the host's TLS takes.
import {
  callCode,
  Code,
  fail,
  integer,
  PerlArray,
  PerlHash,
  SCALAR,
  ScalarRef,
  str,
  truthy,
  type Value,
  VOID,
} from "../../../../core/index.ts";
import { parseIp } from "../../../../host/addresses.ts";
import * as host from "../../../../host/index.ts";
import type { TlsIdentity, TlsSettings, TlsVersion } from "../../../../host/socket-types.ts";
import { O_RDONLY } from "../../../../host/types.ts";
import { systemBytes } from "../../../../os/errno.ts";
import { errorMessage } from "../../../../os/error-messages.ts";
import { readToEnd, readWholeFile } from "../../../../os/read-file.ts";
import { defaultAuthorities, standsForNodes } from "./authorities.ts";
import { readCertificate } from "./certificates.ts";

export const [VERIFY_PEER, VERIFY_FAIL_IF_NO_PEER_CERT] = [1, 2];
export const OCSP_MUST_STAPLE = 2;

/** To ignore one of these would make a connection other than the one that was asked for. */
const UNSUPPORTED = ["SSL_key", "SSL_psk", "SSL_npn_protocols", "SSL_ocsp_staple_callback"];

export function verifyMode(args: PerlHash, isServer: boolean): number {
  const given = args.get("SSL_verify_mode") ?? Number(!isServer);
  if (truthy(given) && !/^\d+$/.test(str(given)))
    fail("SSL_verify_mode must be a number and not a string");
  return integer(given || 0);
}

function listOf(value: Value): Value[] {
  return (value instanceof PerlArray ? value.values() : [value]).filter(truthy);
}

function contentsOf(option: string, given: Value): string {
  const path = systemBytes(given);
  const file = host.openFile(path, O_RDONLY, 0);
  const contents = typeof file === "number" ? file : readToEnd(file);
  if (typeof file !== "number") file.close();
  if (typeof contents === "string") return contents;
  return fail(`${option} ${path} can't be used: ${errorMessage(-contents)}`);
}

/** A file may also hold one certificate in DER, which starts as a sequence does. */
function inPem(contents: string): string {
  return contents.startsWith("\x30\x82") ? readCertificate(contents).toString() : contents;
}

/** OpenSSL finds certificates in a folder by the hashes of their names. */
function certificatesIn(folder: string): string[] {
  const names = host.listDirectory(folder);
  if (typeof names === "number")
    fail(`SSL_ca_path ${folder} can't be used: ${errorMessage(-names)}`);
  const hashed = names.filter((name) => /^[\da-f]{8}\.\d+$/.test(name));
  return hashed.map((name) => readWholeFile(`${folder}/${name}`) ?? "");
}

/** Undefined for those that come with Node. */
function authoritiesFor(args: PerlHash): string | undefined {
  const given = ["SSL_ca_file", "SSL_ca_path", "SSL_ca"].map((key) => args.get(key));
  const usual = given.some(truthy) ? undefined : defaultAuthorities();
  // A reference to undef says that there are to be none.
  const [file, folders, certificates] = (
    usual ? [usual.SSL_ca_file, usual.SSL_ca_path] : given
  ).map((value) => (value instanceof ScalarRef ? undefined : value));
  if (truthy(file) && !truthy(folders) && !truthy(certificates) && standsForNodes(str(file)))
    return undefined;
  const separator = host.isWindows ? ";" : ":";
  return [
    ...listOf(file).map((path) => inPem(contentsOf("SSL_ca_file", path))),
    ...listOf(folders).flatMap((each) =>
      systemBytes(each).split(separator).flatMap(certificatesIn),
    ),
    ...listOf(certificates).map((der) => inPem(str(der))),
  ].join("\n");
}

/** `SSL_cert_file` and `SSL_key_file` may each be a hash by host name, with "" for any other. */
function identityFor(args: PerlHash, name: string): TlsIdentity {
  const read = (option: string): string | undefined => {
    const given = args.get(option);
    const path = given instanceof PerlHash ? given.get(name) : given;
    return truthy(path) ? contentsOf(option, path) : undefined;
  };
  const chain = listOf(args.get("SSL_cert")).map((der) => inPem(str(der)));
  const cert = read("SSL_cert_file") ?? chain.join("");
  if (cert === "") return {};
  const asker = args.get("SSL_passwd_cb");
  const passphrase = asker instanceof Code ? str(callCode(asker, [0], SCALAR)) : undefined;
  return { cert: inPem(cert), key: read("SSL_key_file") ?? cert, passphrase };
}

const VERSIONS: TlsVersion[] = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

/** `SSL_version` names one version, or `SSLv23` for any, and then those to leave out: `:!TLSv1_2`. */
function versionsFor(text: string): Pick<TlsSettings, "minVersion" | "maxVersion"> {
  let allowed = VERSIONS.slice(VERSIONS.indexOf("TLSv1.2"));
  for (const word of text.split(/\s*:\s*/).filter(Boolean)) {
    const [, not, old, minor = 0] =
      /^(!?)(?:(SSLv(?:2|3|2\/?3))|TLSv1(?:_?([123]))?)$/i.exec(word) ??
      fail("invalid SSL_version specified");
    const version = old === undefined ? VERSIONS[Number(minor)] : undefined;
    if (not) allowed = allowed.filter((each) => each !== version);
    else if (!/2\/?3/.test(old ?? "")) allowed = version ? [version] : [];
  }
  if (allowed.length === 0) fail(`SSL Version ${text} not supported`);
  return { minVersion: allowed[0], maxVersion: allowed.at(-1) };
}

/** Dies of a file that cannot be read, and of what pl2js cannot do. */
export function settingsFrom(args: PerlHash, isServer: boolean): TlsSettings {
  for (const option of UNSUPPORTED)
    if (truthy(args.get(option))) fail(`${option} is not supported by pl2js`);
  if ((integer(args.get("SSL_ocsp_mode") ?? 0) & OCSP_MUST_STAPLE) !== 0)
    fail("SSL_OCSP_MUST_STAPLE is not supported by pl2js");
  const checksLists = truthy(args.get("SSL_check_crl"));
  if (checksLists && !truthy(args.get("SSL_crl_file")))
    fail("SSL_check_crl without SSL_crl_file is not supported by pl2js");
  const callback = args.get("SSL_create_ctx_callback");
  if (callback instanceof Code) callCode(callback, [1], VOID);
  const verifies = verifyMode(args, isServer) !== 0;
  const files = args.get("SSL_cert_file");
  const names = files instanceof PerlHash ? files.keys().map((name) => str(name)) : [];
  // Node's clients never ask for an address by name, so its certificate stands in for that of "".
  const fallback = names.includes("") ? "" : names.find((name) => parseIp(name));
  const texts = (key: string): string[] => listOf(args.get(key)).map((each) => str(each));
  const protocols = texts("SSL_alpn_protocols");
  return {
    isServer,
    ...identityFor(args, fallback ?? ""),
    identities: Object.fromEntries(names.map((name) => [name, identityFor(args, name)])),
    ca: verifies ? authoritiesFor(args) : "",
    crl: checksLists ? contentsOf("SSL_crl_file", args.get("SSL_crl_file")) : undefined,
    ciphers: [...texts("SSL_ciphersuites"), ...texts("SSL_cipher_list")].join(":") || undefined,
    ...versionsFor(texts("SSL_version").join("")),
    asksForCertificate: isServer && verifies,
    protocols: protocols.length === 0 ? undefined : protocols,
  };
}
