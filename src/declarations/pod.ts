// A module's POD, as the Markdown of doc comments.

interface Section {
  /** 1 to 4 for a heading, and more for an item, by how deep its list is. */
  level: number;
  title: string;
  paragraphs: string[];
  /** Where its block of POD ends, if it is the first section of that. */
  blockEnd?: number;
}

const BLOCK = /^=[a-z][^]*?(?:^=cut\b.*|$(?![^]))/gm;
const CODE = /([A-Z])(?:<(<+)\s+([^]*?)\s+>+>|<([^<>]*)>)/g;
const ENTITIES: Record<string, string> = { lt: "\uf000", gt: "\uf001", verbar: "|", sol: "/" };
const MARKS: Record<string, string> = { C: "`", B: "**", I: "*", F: "`" };
const ITEM = 5;

function entity(name: string): string {
  if (Object.hasOwn(ENTITIES, name)) return ENTITIES[name];
  const code = Number(name);
  return Number.isInteger(code) && code >= 0 && code <= 0x10ffff
    ? String.fromCodePoint(code)
    : `&${name};`;
}

/** Formatting codes nest, so they are replaced from the inside, with stand-ins for their brackets. */
function inline(text: string, marks = MARKS): string {
  const replace = (_: string, code: string, __: string, long?: string, short = ""): string => {
    const inner = long?.replaceAll("<", ENTITIES.lt).replaceAll(">", ENTITIES.gt) ?? short;
    if (code === "E") return entity(inner);
    if (code === "X" || code === "Z") return "";
    if (code === "L") return inner.replace(/\|[^]*/, "").replace(/^\/|"/g, "");
    return (marks[code] ?? "") + inner + (marks[code] ?? "");
  };
  let result = text;
  for (let before = ""; before !== result;) result = (before = result).replace(CODE, replace);
  return result.replaceAll(ENTITIES.lt, "<").replaceAll(ENTITIES.gt, ">");
}

function markdown(paragraph: string): string {
  if (!/^[ \t]/.test(paragraph)) return inline(paragraph);
  const indent = /^[ \t]+/.exec(paragraph)![0];
  const lines = paragraph
    .split("\n")
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  return ["```perl", ...lines, "```"].join("\n");
}

/** The sub that a title such as `add`, `add($item)` or `my $n = $cart->add(...)` is about. */
function subjectOf(title: string): string | undefined {
  const plain = inline(title, {}).replace(/^\*\s*/, "");
  return (/->\s*(\w+)/.exec(plain) ??
    /^(?:[^=(]*=\s*|\w+::|&)*(\w+)\s*(?:$|[(;,:$@%[-]|[A-Z]{2})/.exec(plain))?.[1];
}

export class Pod {
  private readonly sections: Section[] = [];
  private depth = 0;
  private isHidden = false;

  /** `source` is bytes. */
  constructor(private readonly source: string) {
    for (const { 0: block, index } of source.matchAll(BLOCK)) {
      const decoded = Buffer.from(block, "latin1").toString();
      const text = decoded.includes("\ufffd") ? block : decoded;
      const first = this.sections.length;
      for (const paragraph of text
        .replace(/^=cut\b.*/m, "")
        .replaceAll("\r", "")
        .split(/\n(?:[ \t]*\n)+/))
        this.add(paragraph.trimEnd());
      if (this.sections.length === first + 1) this.sections[first].blockEnd = index + block.length;
    }
  }

  /** What it says under a sub's or an attribute's name, or else in a block just above its `start`. */
  about(name: string, start?: number): string | undefined {
    const isJustAbove = ({ blockEnd, level }: Section): boolean =>
      level !== 1 &&
      blockEnd !== undefined &&
      start !== undefined &&
      blockEnd <= start &&
      start - blockEnd < 100 &&
      this.source.slice(blockEnd, start).trim() === "";
    const named = this.sections.findIndex(({ title }) => subjectOf(title) === name);
    return this.textAt(named >= 0 ? named : this.sections.findIndex(isJustAbove));
  }

  /** What follows the module's name in its NAME section. */
  abstract(): string | undefined {
    const section = this.sections.find(({ title }) => title === "NAME");
    return section?.paragraphs[0]?.replace(/^\S+\s+-+\s+/, "");
  }

  private add(paragraph: string): void {
    const [, command, rest] = /^=(\w+)\s*([^]*)/.exec(paragraph) ?? [];
    if (command === "begin" || command === "end") this.isHidden = command === "begin";
    if (this.isHidden || paragraph === "") return;
    if (command === undefined)
      return void this.sections.at(-1)?.paragraphs.push(markdown(paragraph));
    if (command === "over") this.depth++;
    if (command === "back") this.depth--;
    const heading = /^head(\d)$/.exec(command)?.[1];
    // What follows a list belongs to whatever the list is in.
    const isUntitled = command === "back" || command === "pod";
    if (heading || isUntitled || /^(?:item|method|func|attr)$/.test(command)) {
      const level = command === "item" || command === "back" ? ITEM + this.depth : 2;
      const title = isUntitled ? "" : rest;
      this.sections.push({
        level: heading ? Number(heading) : level + (command === "back" ? 0.5 : 0),
        title,
        paragraphs: [],
      });
    }
  }

  private textAt(index: number): string | undefined {
    if (index < 0) return undefined;
    const { level } = this.sections[index];
    // Several titles in a row share the text of the last.
    let at = index;
    while (
      this.sections[at].paragraphs.length === 0 &&
      this.sections[at + 1]?.level === level &&
      level > ITEM
    )
      at++;
    const parts = [...this.sections[at].paragraphs];
    for (const inner of this.sections.slice(at + 1)) {
      if (inner.level <= level) break;
      const title = inline(inner.title).replace(/^(?:\*|\d+\.)\s*/, "");
      const [first = "", ...others] = inner.paragraphs;
      const lead = inner.title === "" ? first : `- ${[title, first].filter(Boolean).join(": ")}`;
      parts.push(lead, ...others);
    }
    return parts.filter(Boolean).join("\n\n") || undefined;
  }
}
