// Source as editors save it. Each output is the one that perl gives.
import { test } from "vitest";
import { execute, pl2js, run, scratch } from "./support/run.ts";

const SCRIPT = `#!/usr/bin/perl -w
my $text = "two
lines";
print length $text, "\\n", <<~END;
    line @{[ __LINE__ ]}
    END

=pod

=cut

format STDOUT =
@<<|
"a"
.
write;
`;
const OUTPUT = "9\nline 5\na  |\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const VARIANTS: Record<string, [contents: string | Uint8Array, output: string]> = {
  plain: [SCRIPT, OUTPUT],
  CRLF: [SCRIPT.replaceAll("\n", "\r\n"), OUTPUT],
  "no final newline": [SCRIPT.trimEnd(), OUTPUT],
  "UTF-8 with a mark": [`\xef\xbb\xbf${SCRIPT}`, OUTPUT],
  "UTF-16LE with a mark": [utf16(`\ufeff${SCRIPT}`), OUTPUT],
  "UTF-16BE with a mark": [utf16(`\ufeff${SCRIPT}`).swap16(), OUTPUT],
  "UTF-16LE with CRLF": [utf16(`\ufeff${SCRIPT.replaceAll("\n", "\r\n")}`), OUTPUT],
  "UTF-16LE without a mark": [utf16(SCRIPT), OUTPUT],
  "control-Z at the end": [`${SCRIPT}\x1a`, OUTPUT],
  "Latin-1": ['print length "caf\xe9", "caf\xe9"; # \xe9\n', "4caf\xe9"],
  "UTF-8 without the pragma": ['print length "caf\xc3\xa9";', "5"],
  "UTF-8 with the pragma": ['use utf8; print length "caf\xc3\xa9";', "4"],
  "binary after __END__": [
    'binmode DATA; print unpack "H*", join "", <DATA>;\n__END__\n\0\xff\r\n\x1a\xc3',
    "00ff0d0a1ac3",
  ],
};

for (const [name, [contents, stdout]] of Object.entries(VARIANTS)) {
  test.concurrent(name, async (context) => {
    const cwd = scratch(context, { "my café/a b.pl": contents });
    const outcome = await run(["my café/a b.pl"], { cwd });
    context.expect(outcome).toEqual({ status: 0, stdout, stderr: "" });
  });
}

// A bundle carries the source's bytes in JavaScript strings.
test.concurrent.for(["UTF-16LE with CRLF", "Latin-1", "binary after __END__"])(
  "%s, bundled",
  async (name, context) => {
    const [contents, stdout] = VARIANTS[name];
    const cwd = scratch(context, { "a.pl": contents });
    await pl2js(["bundle", "a.pl", "-o", "a.cjs"], { cwd });
    const outcome = await execute([process.execPath, "a.cjs"], { cwd });
    context.expect(outcome).toEqual({ status: 0, stdout, stderr: "" });
  },
);

test("Latin-1 under `use utf8` is refused, with its line", async (context) => {
  const outcome = await run([], { input: 'use utf8;\nprint "caf\xe9";\n' });
  context.expect(outcome.stderr).toContain("Malformed UTF-8 character (fatal) at - line 2.");
  context.expect(outcome.stdout).toBe("");
});
