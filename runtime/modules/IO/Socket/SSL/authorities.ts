// The certificate authorities that are trusted when a program names none.
import * as host from "../../../../host/index.ts";
import { environmentVariable } from "../../../../os/environment.ts";

/** Where systems keep theirs. */
const SYSTEM_FILES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

function exists(path: string): boolean {
  return typeof host.stat(path) !== "number";
}

/** On a system that has none, this names a file that `standsForNodes`. */
export function systemFile(): string {
  return SYSTEM_FILES.find(exists) ?? SYSTEM_FILES[0];
}

/** Libraries name the system's file without looking. If there is none, Node's own list serves. */
export function standsForNodes(path: string): boolean {
  return SYSTEM_FILES.includes(path) && !exists(path);
}

export interface Authorities {
  SSL_ca_file?: string;
  SSL_ca_path?: string;
}

/** What `default_ca` has been told. */
export const chosen: { authorities?: Authorities } = {};

export function defaultAuthorities(): Authorities {
  const [file, path] = ["SSL_CERT_FILE", "SSL_CERT_DIR"].map(environmentVariable);
  const fromEnvironment = {
    ...(file && { SSL_ca_file: file }),
    ...(path && { SSL_ca_path: path }),
  };
  return chosen.authorities ?? (file || path ? fromEnvironment : { SSL_ca_file: systemFile() });
}
