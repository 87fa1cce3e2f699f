// Reads anchors, tags and directives.
import { decodeUtf8 } from "../../core/index.ts";
import { type Context, endsWord, isBlank } from "./cursor.ts";
import { ScalarReader } from "./scalars.ts";

const NAME = /[\w-]*/y;
const HANDLE = /![\w-]*!/y;
const TAG_SUFFIX = /[-\w;/?:@&=+$.%!~*'()]*/y;
const WHOLE_URI = /[-\w;/?:@&=+$.%!~*'(),[\]]*/y;
const NUMBER = /\d+/y;

/** A tag's handle and the rest of it, or a directive's handle and what it stands for. */
export type TagParts = [handle: string, rest: string];

export class PropertyReader extends ScalarReader {
  protected anchorName(what: "anchor" | "alias"): string {
    const start = this.at++;
    const name = this.take(NAME);
    if (name === "" || !(endsWord(this.code()) || "?:,]}%@`".includes(this.text[this.at])))
      this.refuse("did not find expected alphabetic or numeric character", [
        `while scanning an ${what}`,
        start,
      ]);
    return name;
  }

  private uri(pattern: RegExp, context: Context, mayBeEmpty: boolean = false): string {
    const uri = this.take(pattern);
    if (uri === "" && !mayBeEmpty) this.refuse("did not find expected tag URI", context);
    const bad = uri.search(/%(?![\da-f]{2})/i);
    if (bad >= 0) {
      this.at -= uri.length - bad;
      this.refuse("did not find URI escaped octet", context);
    }
    const octets = uri.replace(/%(..)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    return decodeUtf8(octets) ?? this.refuse("found an incorrect leading UTF-8 octet", context);
  }

  protected tag(isInFlow: boolean): TagParts {
    const scanning: Context = ["while scanning a tag", this.at];
    const parsing: Context = ["while parsing a tag", this.at];
    let parts: TagParts;
    if (this.text[this.at + 1] === "<") {
      this.at += 2;
      parts = ["", this.uri(WHOLE_URI, parsing)];
      if (this.text[this.at] !== ">") this.refuse("did not find the expected '>'", scanning);
      this.at++;
    } else {
      const handle = this.take(HANDLE) || this.text[this.at++];
      const rest = this.uri(TAG_SUFFIX, parsing, handle === "!");
      parts = rest === "" ? ["", "!"] : [handle, rest];
    }
    if (!endsWord(this.code()) && !(isInFlow && this.text[this.at] === ","))
      this.refuse("did not find expected whitespace or line break", scanning);
    return parts;
  }

  /** `%YAML` gives its version with no handle. */
  protected directive(): TagParts {
    const context: Context = ["while scanning a directive", this.at++];
    const name = this.take(NAME);
    if (name === "") this.refuse("could not find expected directive name", context);
    if (!endsWord(this.code())) this.refuse("found unexpected non-alphabetical character", context);
    if (name !== "YAML" && name !== "TAG") this.refuse("found unknown directive name", context);
    this.skipBlanks();
    const inner: Context = [`while scanning a %${name} directive`, context[1]];
    const parts = name === "TAG" ? this.tagDirective(inner) : this.versionDirective(inner);
    this.endLine(context);
    return parts;
  }

  private versionDirective(context: Context): TagParts {
    const number = (): number =>
      Number(this.take(NUMBER) || this.refuse("did not find expected version number", context));
    const major = number();
    if (this.text[this.at] !== ".")
      this.refuse("did not find expected digit or '.' character", context);
    this.at++;
    return ["", `${major}.${number()}`];
  }

  private tagDirective(context: Context): TagParts {
    if (this.text[this.at] !== "!")
      this.refuse("did not find expected '!'", ["while scanning a tag directive", context[1]]);
    const handle = this.take(HANDLE) || this.text[this.at++];
    if (!isBlank(this.code())) this.refuse("did not find expected whitespace", context);
    this.skipBlanks();
    const prefix = this.uri(WHOLE_URI, ["while parsing a %TAG directive", context[1]]);
    if (!endsWord(this.code()))
      this.refuse("did not find expected whitespace or line break", context);
    return [handle, prefix];
  }
}
