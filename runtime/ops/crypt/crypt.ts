// `crypt`. The start of the salt chooses the method.
import { fail, isWide, str, type Value } from "../../core/index.ts";
import { desCrypt } from "./des.ts";
import { md5Crypt, shaCrypt } from "./digests.ts";

const DIGEST_SETTING = /^\$(1(?=\$)|[56](?:\$rounds=([1-9]\d{3,8}))?)\$(?!rounds=)([^$]*)/;

export function crypt(password: Value, setting: Value): string {
  const whole = str(password, "crypt", 0);
  if (isWide(whole)) fail("Wide character in crypt");
  const [plain] = whole.split("\0");
  const salt = str(setting, "crypt", 1);
  const found = DIGEST_SETTING.exec(salt);
  if (found !== null && !/[^!-~]|[!*:;\\]/.test(salt)) {
    const [, method, rounds, rest] = found;
    const seasoning = rest.slice(0, method === "1" ? 8 : 16);
    const hash =
      method === "1"
        ? md5Crypt(plain, seasoning)
        : shaCrypt(method[0] === "5" ? 256 : 512, plain, seasoning, Number(rounds ?? 5000));
    return `$${method}$${seasoning}$${hash}`;
  }
  if (/^(?:_|\$(?![156]\$)\w+\$)/.test(salt))
    fail("crypt supports only DES, MD5, SHA-256 and SHA-512 salts");
  // A failure gives something that differs from the salt, and so can match no stored hash.
  if (!/^[./0-9A-Za-z]{2}/.test(salt)) return salt.startsWith("*0") ? "*1" : "*0";
  return desCrypt(plain, salt.slice(0, 2));
}
