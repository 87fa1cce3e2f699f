// `$dbh->preparse`: rewrites the comments and placeholders of a statement in the styles that a database takes.
import { STYLE } from "./constants.ts";

interface CommentStyle {
  /** Its flags. */
  styles: number;
  open: string;
  close: string;
}

const DASHES: CommentStyle = { styles: STYLE.cm_dd | STYLE.cm_dw, open: "--", close: "\n" };
const SLASHES: CommentStyle = { styles: STYLE.cm_cs, open: "/*", close: "*/" };

/** In the order in which they are preferred. */
const COMMENTS: CommentStyle[] = [
  DASHES,
  SLASHES,
  { styles: STYLE.cm_hs, open: "#", close: "\n" },
  { styles: STYLE.cm_br, open: "{", close: "}" },
];

export class Preparser {
  /** What is wrong with the statement. It may have a result all the same. */
  error: string | undefined;
  private nextNumber = 1;
  private lastStyle: string | undefined;
  private isRefused = false;

  constructor(
    private readonly wanted: number,
    private readonly accepted: number,
  ) {}

  rewrite(statement: string): string | undefined {
    const patterns: [styles: number, source: string][] = [
      [STYLE.cm_dd, "--.*\\n?"],
      [STYLE.cm_dw, "-- .*\\n?"],
      [STYLE.cm_hs, "#.*\\n?"],
      [STYLE.cm_cs, "/\\*[^]*?(?:\\*/|$)"],
      [STYLE.cm_br, "\\{[^}]*\\}?"],
      [STYLE.ph_qm, "\\?"],
      [STYLE.ph_cn | STYLE.ph_cs, ":(?:\\d+|\\w+)"],
    ];
    const sources = patterns.flatMap(([styles, source]) => (this.accepted & styles ? source : []));
    const text = this.wanted & STYLE.ph_sp ? statement.replaceAll("%", "%%") : statement;
    const result = text.replace(
      new RegExp([`'[^']*'?|"[^"]*"?`, ...sources].join("|"), "g"),
      (token) => {
        if (/^['"]/.test(token)) return this.string(token);
        return /^[?:]/.test(token) ? this.placeholder(token) : this.comment(token);
      },
    );
    return this.isRefused ? undefined : result;
  }

  private string(token: string): string {
    if (token.length === 1 || !token.endsWith(token[0]))
      this.error ??= `unterminated ${token[0] === "'" ? "single" : "double"}-quoted string`;
    return token;
  }

  private comment(token: string): string {
    const from = COMMENTS.find(({ open }) => token.startsWith(open))!;
    const rest = token.slice(from.open.length);
    const isClosed = rest.endsWith(from.close);
    const endsLine = from.close === "\n";
    if (!isClosed && !endsLine)
      this.error ??= `unterminated bracketed ${from === SLASHES ? "C-style" : "{...}"} comment`;
    const body = isClosed ? rest.slice(0, -from.close.length) : rest;
    const lineEnd = isClosed && endsLine ? "\n" : "";
    const to = [from, ...COMMENTS].find(({ styles }) => this.wanted & styles);
    if (to === undefined) return endsLine ? lineEnd : " ";
    const hasSpace = from === DASHES && body.startsWith(" ");
    const space = to === DASHES && this.wanted & STYLE.cm_dw && !hasSpace ? " " : "";
    const close = isClosed || endsLine ? to.close : "";
    return to.open + space + body + close + (close === "\n" ? "" : lineEnd);
  }

  private refuse(reason: string): void {
    if (!this.isRefused) this.error = reason;
    this.isRefused = true;
  }

  private placeholder(token: string): string {
    const style = token.replace(/^:\d+$/, ":1").replace(/^:\D.*/, ":name");
    const result = this.converted(token, style);
    if (style !== (this.lastStyle ??= style))
      this.refuse(`mixed placeholder styles (${style} / ${this.lastStyle})`);
    return result;
  }

  private converted(token: string, style: string): string {
    const { wanted } = this;
    if (style === ":name" && wanted & STYLE.ph_cs) return token;
    if (style === ":1" && wanted & STYLE.ph_cn) return `:p${token.slice(1)}`;
    if (style === "?" && wanted & STYLE.ph_cn && !(wanted & STYLE.ph_qm))
      return `:p${this.nextNumber++}`;
    if (!(wanted & (STYLE.ph_qm | STYLE.ph_sp))) return token;
    if (style !== ":1") return wanted & STYLE.ph_qm ? "?" : "%s";
    const expected = this.nextNumber++;
    if (Number(token.slice(1)) !== expected)
      this.refuse(`placeholder ${token} out of sequence, expected :${expected}`);
    return wanted & STYLE.ph_qm ? "?" : "%s";
  }
}
