import { Buffer } from "node:buffer";
import { type CipherGCM, createCipheriv, createDecipheriv, type DecipherGCM, randomBytes } from "node:crypto";
import { BINARY, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { orNull } from "../or-null.js";
import { withDefault } from "../parameters.js";

interface Mode {
  readonly padding: string;
  readonly ivLength: number;
  /** Only a mode that authenticates has a tag. */
  readonly tagLength: number;
}

const MODES: ReadonlyMap<string, Mode> = new Map([
  ["ECB", { padding: "PKCS", ivLength: 0, tagLength: 0 }],
  ["CBC", { padding: "PKCS", ivLength: 16, tagLength: 0 }],
  ["GCM", { padding: "NONE", ivLength: 12, tagLength: 16 }],
]);

function cipherOf(key: Uint8Array, name: string, padding: string, aad: Uint8Array): Mode & { algorithm: string } {
  if (![16, 24, 32].includes(key.length)) {
    const detail = `The AES key has ${key.length} bytes. Give one of 16, 24 or 32.`;
    throw new FiresteelError("INVALID_PARAMETER_VALUE.AES_KEY_LENGTH", detail);
  }
  const mode = MODES.get(name.toUpperCase());
  if (mode === undefined || ![mode.padding, "DEFAULT"].includes(padding.toUpperCase())) {
    const detail = `There is no AES mode ${name} with padding ${padding}. Use GCM with NONE, or CBC or ECB with PKCS.`;
    throw new FiresteelError("UNSUPPORTED_FEATURE.AES_MODE", detail);
  }
  if (aad.length > 0 && mode.tagLength === 0) {
    throw new FiresteelError("UNSUPPORTED_FEATURE.AES_MODE_AAD", `AES in ${name} mode authenticates no data. Use GCM.`);
  }
  return { ...mode, algorithm: `aes-${8 * key.length}-${name.toLowerCase()}` };
}

function encrypt(
  value: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  givenIv: Uint8Array,
  aad: Uint8Array,
): Uint8Array {
  const { algorithm, ivLength, tagLength } = cipherOf(key, mode, padding, aad);
  const iv = givenIv.length > 0 ? givenIv : randomBytes(ivLength);
  if (iv.length !== ivLength) {
    const code = ivLength === 0 ? "UNSUPPORTED_FEATURE.AES_MODE_IV" : "INVALID_PARAMETER_VALUE.AES_IV_LENGTH";
    throw new FiresteelError(code, `AES in ${mode} mode takes an IV of ${ivLength} bytes, but this has ${iv.length}.`);
  }
  const cipher = createCipheriv(algorithm, key, iv) as CipherGCM;
  if (tagLength > 0) cipher.setAAD(aad);
  const parts = [iv, cipher.update(value), cipher.final()];
  return new Uint8Array(Buffer.concat(tagLength > 0 ? [...parts, cipher.getAuthTag()] : parts));
}

function decrypt(value: Uint8Array, key: Uint8Array, mode: string, padding: string, aad: Uint8Array): Uint8Array {
  const { algorithm, ivLength, tagLength } = cipherOf(key, mode, padding, aad);
  const end = Math.max(ivLength, value.length - tagLength);
  if (tagLength === 0 && value.length === ivLength) return new Uint8Array();
  try {
    const decipher = createDecipheriv(algorithm, key, value.subarray(0, ivLength)) as DecipherGCM;
    // Node would accept a tag that is cut short, which is easier to forge.
    if (value.length - end < tagLength) throw new RangeError("The tag is incomplete.");
    if (tagLength > 0) decipher.setAAD(aad).setAuthTag(value.subarray(end));
    return new Uint8Array(Buffer.concat([decipher.update(value.subarray(ivLength, end)), decipher.final()]));
  } catch (cause) {
    const detail = "The value does not decrypt. Check the key and the mode, or use `try_aes_decrypt` to get NULL.";
    throw new FiresteelError("INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR", detail, { cause });
  }
}

const NO_BYTES = withDefault(BINARY, new Uint8Array());
const CIPHER = {
  value: BINARY,
  key: BINARY,
  mode: withDefault(STRING, "GCM"),
  padding: withDefault(STRING, "DEFAULT"),
};

const aesEncrypt = defineFunction({
  name: "aes_encrypt",
  summary: "The value encrypted in `GCM`, `CBC` or `ECB` mode. It starts with the IV, which is random unless given.",
  parameters: { ...CIPHER, iv: NO_BYTES, aad: NO_BYTES },
  returns: BINARY,
  failure: "sql",
  isSalted: true,
  evaluate: () => encrypt,
  examples: [["length(aes_encrypt('flint', '0123456789abcdef'))", "33"]],
});

const aesDecrypt = defineFunction({
  name: "aes_decrypt",
  summary: "The value that `aes_encrypt` was given.",
  parameters: { ...CIPHER, aad: NO_BYTES },
  returns: BINARY,
  failure: "sql",
  evaluate: () => decrypt,
  examples: [["string(aes_decrypt(aes_encrypt('flint', '0123456789abcdef'), '0123456789abcdef'))", "flint"]],
});

const tryAesDecrypt = defineFunction({
  name: "try_aes_decrypt",
  summary: "Like `aes_decrypt`, but NULL where that fails.",
  parameters: { ...CIPHER, aad: NO_BYTES },
  returns: BINARY,
  failure: "none",
  nullable: true,
  evaluate: () => orNull(decrypt),
  examples: [["try_aes_decrypt('noise', '0123456789abcdef')", "NULL"]],
});

export const aesFunctions: readonly SqlFunction[] = [aesEncrypt, aesDecrypt, tryAesDecrypt];
