/** The digits in which `crypt` writes salts and hashes, six bits to each. */
export const ALPHABET = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
