// 02packages.details.txt: a header, an empty line, and then a package, its version and its release
// on each line.

export interface IndexEntry {
  version: string;
  path: string;
}

export class PackageIndex {
  private readonly body: string;

  constructor(text: string) {
    const headerEnd = /\n\r?\n/.exec(text);
    if (headerEnd === null) throw new Error("it has no header");
    this.body = text.slice(headerEnd.index);
  }

  /** CPAN's has a quarter of a million lines, so it is searched rather than split up. */
  find(module: string): IndexEntry | undefined {
    const found = new RegExp(`\\n${module}[ \\t]+(\\S+)[ \\t]+(\\S+)`).exec(this.body);
    return found === null ? undefined : { version: found[1], path: found[2] };
  }

  /** The same name in other letter case, which is a common slip. */
  spellingOf(module: string): string | undefined {
    return new RegExp(`\\n(${module})[ \\t]`, "i").exec(this.body)?.[1];
  }
}
