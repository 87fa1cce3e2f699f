// Reads a Makefile, in the portable dialect that MakeMaker writes and asks its users to write.

export interface Rule {
  prerequisites: string[];
  commands: string[];
  /** Written with `::`, and so independent of the target's other rules. */
  isSeparate: boolean;
}

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)\s*([:+?]?)=\s*(.*)$/s;
const RULE = /^([^:]*)(::?)(.*)$/s;
const NESTING_LIMIT = 100;

function words(text: string): string[] {
  return text.match(/(?:\\ |\S)+/g)?.map((word) => word.replaceAll("\\ ", " ")) ?? [];
}

/** The position after the bracket that closes the one at `start`. */
function endOfReference(text: string, start: number): number {
  const [open, close] = text[start] === "(" ? "()" : "{}";
  for (let index = start, depth = 0; index < text.length; index++) {
    if (text[index] === open) depth++;
    if (text[index] === close && --depth === 0) return index + 1;
  }
  throw new Error(`its Makefile has an unclosed $${open}`);
}

export class Makefile {
  readonly rules = new Map<string, Rule[]>();
  private readonly macros = new Map<string, string>();

  /** `overrides` win over the file's own macros, as those of make's command line do. */
  constructor(
    text: string,
    private readonly overrides: Readonly<Record<string, string>>,
  ) {
    let commands: string[] | undefined;
    for (const line of text.replaceAll("\r\n", "\n").split(/(?<!\\)\n/)) {
      if (line.startsWith("\t") && commands !== undefined) {
        commands.push(line.slice(1).replaceAll("\\\n\t", "\\\n"));
        continue;
      }
      const statement = line
        .replace(/\s*\\\n\s*/g, " ")
        .replace(/(?<!\\)#.*/s, "")
        .replaceAll("\\#", "#");
      if (statement.trim() !== "") commands = this.read(statement);
    }
  }

  /** `automatic` holds the macros, such as `@`, that depend on the rule. */
  expand(text: string, automatic: Readonly<Record<string, string>> = {}, depth = 0): string {
    if (depth > NESTING_LIMIT) throw new Error("its Makefile has a macro that refers to itself");
    const expand = (inner: string): string => this.expand(inner, automatic, depth + 1);
    let [result, position] = ["", 0];
    for (let dollar; (dollar = text.indexOf("$", position)) >= 0;) {
      result += text.slice(position, dollar);
      const next = text.charAt(dollar + 1);
      const isBracketed = next === "(" || next === "{";
      position = isBracketed ? endOfReference(text, dollar + 1) : dollar + 2;
      const reference = isBracketed ? expand(text.slice(dollar + 2, position - 1)) : next;
      if (isBracketed && /^[\w-]+\s/.test(reference))
        throw new Error(`its Makefile uses $(${reference}), which needs GNU make`);
      // `$(FILES:.in=.pm)` changes the ending of each word.
      const [, name = reference, from, to] = /^([^:]+):([^=]*)=(.*)$/.exec(reference) ?? [];
      const value = next === "$" ? "$" : (automatic[name] ?? expand(this.macro(name) ?? ""));
      const withEnding = (word: string): string =>
        word.endsWith(from) ? word.slice(0, word.length - from.length) + to : word;
      result += from === undefined ? value : words(value).map(withEnding).join(" ");
    }
    return result + text.slice(position);
  }

  private macro(name: string): string | undefined {
    return this.overrides[name] ?? this.macros.get(name) ?? process.env[name];
  }

  /** Gives the list that the following commands go in, if the statement is a rule. */
  private read(statement: string): string[] | undefined {
    const assignment = ASSIGNMENT.exec(statement);
    if (assignment !== null) {
      this.assign(assignment[1], assignment[2], assignment[3]);
      return undefined;
    }
    const [head, ...command] = statement.split(";");
    const rule = RULE.exec(this.expand(head));
    if (rule === null) throw new Error(`its Makefile needs GNU make for "${statement.trim()}"`);
    const commands = command.length > 0 ? [command.join(";")] : [];
    const added = { prerequisites: words(rule[3]), commands, isSeparate: rule[2] === "::" };
    for (const target of words(rule[1]))
      this.rules.set(target, [...(this.rules.get(target) ?? []), added]);
    return commands;
  }

  private assign(name: string, operator: string, value: string): void {
    const old = this.macro(name);
    if (operator === ":") this.macros.set(name, this.expand(value).replaceAll("$", "$$$$"));
    else if (operator === "" || old === undefined) this.macros.set(name, value);
    else if (operator === "+") this.macros.set(name, `${old} ${value}`);
  }
}
