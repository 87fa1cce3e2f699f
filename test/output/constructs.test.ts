// Each construct of the language, with its Perl above its JavaScript in constructs.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Project } from "../toolchain/support.ts";

const CONSTRUCTS = {
  "Plain scalars": `my $count = 2;\nmy $name = "tea";\nprint "$count x $name\\n";`,
  "A scalar that is referred to": `my $count = 2;\nmy $ref = \\$count;\n$$ref++;`,
  Arrays: `my @list = (1, 2, 3);\npush @list, 4;\n$list[0] = $list[-1] + $#list;`,
  Hashes: `my %age = (ann => 3);\n$age{bob}++;\ndelete $age{ann} if exists $age{bob};`,
  Slices: `my (%h, @a);\n@h{qw(x y)} = @a[0, 1];`,
  "Nested data": `my $tree = { kids => [] };\npush @{ $tree->{kids} }, { name => "a" };\nprint $tree->{kids}[0]{name};`,
  "Package variables and local": `our $depth = 0;\nsub deeper { local $depth = $depth + 1; return $depth }`,
  "List assignment": `my ($x, $y) = (1, 2);\n($x, $y) = ($y, $x);\nmy ($first, @rest) = @ARGV;`,
  Conditions: `my $n = @ARGV;\nif ($n > 1) { print "many" } elsif ($n) { print "one" } else { print "none" }`,
  "Logical operators": `my $name = $ARGV[0] // "nobody";\nmy $port = $ENV{PORT} || 80;`,
  "A counting loop": `my $sum = 0;\nfor my $i (1 .. 10) { $sum += $i }`,
  "A loop that aliases": `my @prices = (1, 2);\n$_ *= 2 for @prices;`,
  "Loop control": `ROW: for my $row (1 .. 3) {\n    for my $column (1 .. 3) { next ROW if $column == $row }\n}`,
  "Reading lines": `open my $in, "<", "data.txt" or die "data.txt: $!";\nwhile (my $line = <$in>) { chomp $line }`,
  "A sub": `sub area {\n    my ($width, $height) = @_;\n    return $width * $height;\n}\nprint area(2, 3);`,
  "A sub that changes its argument": `sub double { $_[0] *= 2 }\nmy $n = 2;\ndouble($n);`,
  Signatures: `use feature "signatures";\nsub greet ($name, $greeting = "hello") { return "$greeting, $name" }`,
  Context: `sub items { return wantarray ? (1, 2) : 2 }\nmy @all = items();\nmy $count = items();`,
  Closures: `sub counter { my $n = shift; return sub { return $n++ } }`,
  "Objects and chains": `package Cart;\nsub new { return bless { total => 0 }, shift }\nsub add { my ($self, $n) = @_; $self->{total} += $n; return $self }\nmy $cart = Cart->new->add(1)->add(2);`,
  "A class": `use v5.40;\nuse experimental "class";\nclass Cart {\n    field $rate :param :reader = 0.2;\n    field @prices;\n    ADJUST { die "bad rate" if $rate < 0 }\n    method add ($price) { push @prices, $price * (1 + $rate); return $self }\n    method count { return scalar @prices }\n}`,
  "map, grep and sort": `my @long = grep { length > 3 } @ARGV;\nmy @loud = map { uc } sort { $a cmp $b } @long;`,
  Patterns: `my $line = shift;\nprint $1 if $line =~ /^(\\w+):/;\n$line =~ s/\\s+$//;`,
  Exceptions: `eval { die { code => 404 }; 1 } or print $@->{code};`,
  "Comments and POD": `=head2 price\n\nThe price, in C<EUR>.\n\n=cut\n\nsub price {\n    # Café prices.\n    return 3;\n}`,
};

/** The statements of the unit's function, without its table of pragmas. */
function unitOf(code) {
  const [, body] = /^function load\w+\(unit\) \{\n(.*?)^\}/ms.exec(code);
  return body.replace(/^ {2}const \w+ = unit\.region\(.*?\);\n/gms, "").replace(/^ {2}/gm, "");
}

test("each construct reads as it did", { timeout: 60_000 }, async (context) => {
  const entries = Object.entries(CONSTRUCTS);
  const files = Object.fromEntries(entries.map(([, perl], index) => [`c${index}.pl`, `${perl}\n`]));
  const project = new Project(context, files);
  await project.build("compile", ...Object.keys(files), "-o", "out/");
  const sections = entries.map(([title, perl], index) => {
    const code = readFileSync(project.path(`out/c${index}.js`), "utf8");
    expect(code.split("\n").filter((line) => line.length > 120)).toEqual([]);
    return `## ${title}\n\n\`\`\`perl\n${perl}\n\`\`\`\n\n\`\`\`js\n${unitOf(code).trim()}\n\`\`\`\n`;
  });
  await expect(`# Perl and its JavaScript\n\n${sections.join("\n")}`).toMatchFileSnapshot(
    join(import.meta.dirname, "constructs.md"),
  );
});
