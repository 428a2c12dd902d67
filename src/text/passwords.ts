/** Whether an option's name says that its value is a credential. */
export function isSecretName(name: string): boolean {
  return /secret|password|^pwd$|token|access[._]?key/i.test(name);
}

/** A URL without the password before its host, and without the parameters that are credentials. */
export function withoutPasswords(url: string): string {
  const semicolons = /^jdbc:sqlserver:/i.test(url);
  const bare = semicolons ? url : url.replace(/(\/\/[^/?:@]*):[^/?]*@/, "$1@");
  const parameter = semicolons ? /;([^;=]*)=\s*(?:\{(?:[^}]|\}\})*\}|[^;]*)/g : /(?<=[?&])([^?&=]*)=[^&]*&?/g;
  const kept = bare.replace(parameter, (whole, name: string) => (isSecretName(name.trim()) ? "" : whole));
  return kept === bare ? bare : kept.replace(/[?&]$/, "");
}

const STRING = String.raw`'(?:[^'\\]|\\.|'')*'?|"(?:[^"\\]|\\.|"")*"?`;
const OPTION = new RegExp(String.raw`((?:secret|password|token)['"\`]?\s*=?\s*)(?<=[\s=]|\w)(${STRING})`, "gis");
const IN_URL = /((?:[?&;]\s*(?:password|pwd)\s*=))(\{(?:[^}]|\}\})*\}|[^'"\n]*)|(:\/\/[^/\s:@'"]*:)([^\s'"]*(?=@))/gi;

/** SQL text of the same length, with stars for the passwords in its options and URLs. */
export function maskPasswords(sql: string): string {
  if (!/\b(?:OPTIONS|SERDEPROPERTIES|USING)\b/i.test(sql)) return sql;
  const stars = (text: string): string => text.replace(/[^\r\n]/g, "*");
  return sql
    .replace(IN_URL, (_, key = "", value = "", user = "", password = "") => key + stars(value) + user + stars(password))
    .replace(OPTION, (_, key: string, value: string) => key + stars(value));
}

const SECRET = String.raw`secret|pass(?:word|wd|phrase)|\bpwd\b|token|credential|authorization|(?:access|api|private)[._-]?key|[.-]key\b`;
const SECRET_PAIR = new RegExp(String.raw`((?:${SECRET})[\w.-]{0,200}['"\`]?(?:\s*=\s*|\s+))(?:${STRING})`, "gis");
const SET = /^(.*?\bSET\s+`?([\w.-]+)`?\s*=\s*)\S/is;
const SECRET_PARAMETER = new RegExp(
  String.raw`([?&;] *[\w.-]{0,40}?(?:${SECRET})[\w.-]{0,40} *=)(?:\{(?:[^}]|\}\})*\}?|[^'"\n]*)`,
  "gi",
);

export const REDACTED = "*********(redacted)";

/** Wider than `isSecretName`, since hiding too much from a page does no harm. */
export function looksSecret(name: string): boolean {
  return new RegExp(SECRET, "i").test(name);
}

/** Text to show to others, without the passwords in its URLs, or their queries, which may hold a signature. */
export function hideUrlSecrets(text: string): string {
  return text
    .replace(/:\/\/[^\s'"`]*/g, (url) => url.replace(/^(:\/\/[^/:@]*:).*@/, "$1***@"))
    .replace(/https?:\/\/[^\s'"`]*/gi, (url) => url.replace(/\?.+/, "?***"))
    .replace(SECRET_PARAMETER, "$1***");
}

/** A statement to show to others, without the secrets in its options, its URLs or the setting that it sets. */
export function hideSecrets(sql: string): string {
  const [, head, key] = SET.exec(sql) ?? [];
  if (key !== undefined && looksSecret(key)) return hideUrlSecrets(head) + REDACTED;
  return hideUrlSecrets(sql).replace(SECRET_PAIR, "$1'***'");
}
