// The POD that describes a sub, as the text of its doc comment.

/** A heading or item, and the paragraphs up to the next one. */
const SECTION =
  /^=(?:head[1-6]|item)[ \t]+(.*)\r?\n((?:(?!=(?:head|item|cut|back|over)\b).*\r?\n)*)/gm;

/** The name in `total`, `$cart->total(...)`, `C<total>` or `my $sum = total(...)`. */
function subNamedBy(heading: string): string | undefined {
  const plain = heading.replace(/[A-Z]<+\s*|\s*>+(?![\w$])/g, "").replace(/^.*?=\s*|^\*\s*/, "");
  return /^(?:[$\w:]+(?:->|-E<gt>|::))?(\w+)\s*(?:[($@%;]|$)/.exec(plain.trim())?.[1];
}

function withoutMarkup(pod: string): string {
  return pod
    .replace(/E<(lt|gt)>/g, (_, name) => (name === "lt" ? "\x01" : "\x02"))
    .replace(/C<<+\s+(.*?)\s+>>+|C<([^<>]*)>/gs, (_, spaced, plain) => `\`${spaced ?? plain}\``)
    .replace(/X<[^<>]*>/g, "")
    .replace(/[BIFSL]<([^<>|]*)(?:\|[^<>]*)?>/g, "$1")
    .replaceAll("\x01", "<")
    .replaceAll("\x02", ">");
}

/** For each name that the POD of a file has a section on, the lines of that section. */
export function documentedSubs(source: string): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const [, heading, body] of source.matchAll(SECTION)) {
    const name = subNamedBy(heading);
    const text = withoutMarkup(body.replace(/^=.*\r?\n/gm, "")).replace(/^\s*\n|\s+$/g, "");
    if (name !== undefined && text !== "" && !found.has(name)) found.set(name, text.split(/\r?\n/));
  }
  return found;
}
