// The program in the page's address, after `#code=`. That part of an address is sent to no server.

const PREFIX = "#code=";
const OWN_LINK = "pl2js-own-link";

export function hashFor(source: string): string {
  const bytes = Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte));
  const base64 = btoa(bytes.join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the address holds no program. Throws if it is damaged. */
export function programInLink(): string | undefined {
  if (!location.hash.startsWith(PREFIX)) return undefined;
  const bytes = atob(location.hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** `isOwn` says that the reader wrote the program or has allowed it, so a reload need not ask. */
export function putInLink(source: string, isOwn: boolean): void {
  history.replaceState(null, "", hashFor(source));
  try {
    if (isOwn) sessionStorage.setItem(OWN_LINK, location.hash);
  } catch {
    // Without storage, a reload asks again.
  }
}

export function isOwnLink(): boolean {
  try {
    return sessionStorage.getItem(OWN_LINK) === location.hash;
  } catch {
    return false;
  }
}
