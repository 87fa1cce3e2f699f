/** The parser's switches, each of which has a method of its name. */
export function defaultOptions(): Record<Option, boolean> {
  return Object.fromEntries(OPTIONS.map((name) => [name, false])) as Options;
}

export const OPTIONS = [
  "attr_encoded",
  "backquote",
  "case_sensitive",
  "closing_plaintext",
  "empty_element_tags",
  "marked_sections",
  "strict_comment",
  "strict_end",
  "strict_names",
  "unbroken_text",
  "utf8_mode",
  "xml_mode",
  "xml_pic",
] as const;

type Option = (typeof OPTIONS)[number];
export type Options = Record<Option, boolean>;

export const EVENTS = [
  "declaration",
  "comment",
  "start",
  "end",
  "text",
  "process",
  "start_document",
  "end_document",
  "default",
] as const;

/** `none` is markup that no handler hears of, such as the brackets of a marked section. */
export type EventName = (typeof EVENTS)[number] | "none";

/** Only ASCII letters have a case, in HTML's names. */
export function lowerCase(name: string): string {
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code >= 0x41 && code <= 0x5a)
      return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  }
  return name;
}
