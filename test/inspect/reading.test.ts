// How the inspector reads Perl: its colours and its grouping.
import { expect, test } from "vitest";
import { grouping } from "../../src/inspect/grouping.ts";
import { perlTokens } from "../../src/inspect/tokens.ts";
import { parentsIn } from "../../src/parse/walk.ts";
import { parseScript } from "../parse/host.ts";

test.for([
  ["$x =~ m#a if#i; # if", "variable $x|regex m#a if#i|comment # if"],
  [
    "print <<E . 1;\n# if $x\nE\nlast",
    "keyword print|string <<E|number 1|string # if |variable $x|string \nE|keyword last",
  ],
  ["s{a}{ lc $1 }e", "regex s{a}{|keyword lc|variable $1|regex }e"],
  ["$h{if} = $o->print / 2", "variable $h|string if|variable $o|number 2"],
  ["sub length {} $#a", "keyword sub|variable $#a"],
  [
    "1;\n\n=pod\n\nmy\n\n=cut\n__END__\nmy",
    "number 1|comment =pod\n\nmy\n\n=cut|comment __END__\nmy",
  ],
  ["print for qw(if my)", "keyword print|keyword for|string qw(if my)"],
])("colours %j", ([source, expected]) => {
  const program = parseScript(source);
  const tokens = perlTokens(program, parentsIn(program), (range) => range);
  const shown = tokens.map(({ kind, start, end }) => `${kind} ${source.slice(start, end)}`);
  expect(shown.join("|")).toBe(expected);
});

test.for([
  ["-2 ** 2", "-(2 ** 2)"],
  ["1 + 2 . 3 * 4", "(1 + 2) . (3 * 4)"],
  ["$x = $y or die", "($x = $y) or die"],
  ["$x = 1, 2", "($x = 1), 2"],
  ["length $x > 5", "length($x) > 5"],
  ["lc $x . $y", "lc($x . $y)"],
  ["not $x || $y", "not ($x || $y)"],
  ["!$x =~ /a/", "(!$x) =~ /a/"],
  ["$x !~ /a/ && $y", "($x !~ /a/) && $y"],
  ["open F, $x || die", "open(F, $x || die)"],
  ["print (1 + 2) * 3", "(print (1 + 2)) * 3"],
  ["$a ? $b : $c = 1", "($a ? $b : $c) = 1"],
  ["$x = $y + 1", undefined],
  ["print $x, $y", undefined],
])("groups %s", ([source, expected]) => {
  const [statement] = parseScript(source!).body.statements;
  expect(grouping((statement as never as { expression: never }).expression, source!)).toBe(
    expected,
  );
});
