// Idioms that a JavaScript string, array or Map makes quadratic unless the runtime takes care.
// Each is a program that does `$N` steps.

/** What is done to a string `$s` after each append of a line. */
const AFTER_APPEND: Record<string, string> = {
  chomp: "chomp $s",
  chop: "chop $s",
  index: '$p = index($s, "\\n", $p) + 1',
  rindex: '$c += rindex $s, "of"',
  ord: "$c += ord $s",
  length: "$c += length $s",
  "substr at the end": '$c++ if substr($s, -1) eq "\\n"',
  "substr in the middle": "$c += ord substr $s, $_, 3",
  "substr and index": '$c += ord substr $s, -2, 1; $p = index($s, "\\n", $p) + 1',
  "substr assigned at the end": 'substr($s, -1) = ";"',
  "substr removed from the end": 'substr $s, -2, 2, ""',
  "substr removed from the front": '$c += ord substr $s, 0, 5, ""',
  "substr kept of the rest": "$s = substr $s, 5",
  "match at the end": '$s .= "!" unless $s =~ /\\n\\z/',
  "capture at the end": "$c += length $1 if $s =~ /(..)$/",
  "match at the start": "$c += $1 if $s =~ /^line (\\d+)/",
  "match near the start": "$c += $-[0] if $s =~ /\\bof\\b/",
  "match from pos": "pos $s = $p; $p = pos $s if $s =~ /\\G.*\\n/g",
  "search from pos": "pos $s = $p; $p = pos $s if $s =~ /(\\d+) of/g",
  "s/// at the end": "$s =~ s/\\n\\z/;/",
  "s/// at the start": "$c += length $1 if $s =~ s/^(\\w+\\s|.)//s",
  comparison: '$c++ if $s eq "done" or !$s',
};

function afterAppend(line: string, suffix: string): [string, string][] {
  return Object.entries(AFTER_APPEND).map(([name, step]) => [
    `append, ${name}${suffix}`,
    `my $s = ""; for (1 .. $N) { $s .= "${line}"; ${step} } $c += length $s`,
  ]);
}

export const IDIOMS: Record<string, string> = {
  ...Object.fromEntries(afterAppend("line $_ of text\\n", "")),
  ...Object.fromEntries(afterAppend("line $_ of t\\x{113}xt\\n", ", wide")),
  ...Object.fromEntries(afterAppend("line $_ of t\\x{1F600}xt\\n", ", astral")),
  "append by assignment": 'my $s = ""; for (1 .. $N) { $s = $s . "line $_\\n"; chomp $s }',
  "append by interpolation": 'my $s = ""; for (1 .. $N) { $s = "${s}line $_\\n"; chomp $s }',
  "append to a field":
    'my $o = {}; for (1 .. $N) { $o->{text} .= "line $_\\n"; $c++ if $o->{text} =~ /\\n$/ }',
  "append to two in step":
    'my ($s, $t); for (1 .. $N) { $s .= "one $_\\n"; $t .= "two $_\\n"; chomp $s; chomp $t }',
  "append to several":
    'my @s; for (1 .. $N) { my $i = $_ % 5; $s[$i] .= "line $_" . " " x $i . "\\n"; chomp $s[$i] }',
  "append to many": 'my @s; $s[$_ * 7 % 20] .= "*" x 20 for 1 .. $N; $c = length $s[1]',
  "queue of lines":
    'my $s = "first line\\n" x $N; for (1 .. $N) { $s .= "line $_\\n"; $c += length $1 if $s =~ s/^(.*)\\n// }',
  "queue by index":
    'my $s = "first line\\n" x $N; for (1 .. $N) { $s .= "line $_\\n"; $c += length substr $s, 0, index($s, "\\n") + 1, "" }',
  "push back": 'my $s = "abc def " x $N; for (1 .. $N) { $s =~ s/^\\w+ /x/; substr $s, 0, 1, "" }',
  "eat words": 'my $s = "abc def " x $N; $c++ while $s =~ s/^\\w+\\b\\s*//',
  "eat flagged words":
    'my $s = "abc def " x $N; utf8::upgrade $s; $c++ while $s =~ s/^\\w+\\b\\s*//',
  "eat astral words": 'my $s = "ab\\x{1F600} def " x $N; $c++ while length $s and $s =~ s/^\\S+ //',
  "eat by postmatch": "my $s = 'abc def ' x $N; $c++, $s = $' while $s =~ /^\\w+ /",
  "overwrite, then match":
    'my $s = "abcdefghij" x $N; for (1 .. $N) { substr($s, $_ * 9, 1) = "x"; $c++ if $s =~ /^a/ }',
  "overwrite wide text": 'my $s = "abcd\\x{113}" x $N; substr($s, 9, 1) = "x" for 1 .. $N',
  "vec, then index":
    'my $s = "a" x ($N * 9); for (1 .. $N) { vec($s, $_ * 8, 8) = 0; $p = index $s, "\\0", $p + 1 }',
  "read at the end":
    'open my $in, "<", \\("0123456789" x $N); my $s = ""; $c++ while read $in, $s, 10, length $s',
  "read what is appended":
    'my $s = ""; open my $in, "<", \\$s; for (1 .. $N) { $s .= "line $_\\n"; $c += length <$in> }',
  "print, then look":
    'open my $out, ">", \\my $s; for (1 .. $N) { print $out "line $_\\n"; $c++ if $s =~ /\\n\\z/ }',
  "overwrite a scalar file":
    'my $s = "0123456789" x $N; open my $out, "+<", \\$s; print $out "abcdefghij" for 1 .. $N',
  "pos in astral text":
    'my $s = "ab\\x{100}cd\\x{1F600} efgh " x $N; while ($s =~ /(\\S+)/g) { my $w = $1; $c += pos $s; $c += $-[0] if $w =~ /d/ }',
  "offsets in astral text":
    'my $s = "cd\\x{1F600} efgh " x $N; $c += $+[0] - pos $s while $s =~ /\\S+/g',
  "substr of two astral texts":
    'my ($s, $t) = map "$_\\x{1F600}" x $N, "a", "b"; $c += substr($s, $_, 1) eq substr($t, $_, 1) for 1 .. $N',
  "long word": 'my $s = "a" x ($N * 9) . " b=c"; $c = $-[0] if $s =~ /(\\w+)=/',
  "long word, further on": 'my $s = "x=1 " . "a" x ($N * 9) . " b=c"; $c++ while $s =~ /\\w+=/g',
  "long run of spaces": 'my $s = "a" . " " x ($N * 9) . "b "; $c = $s =~ s/\\s+$//g',
  "long run, on the engine": 'my $s = "a" x ($N * 9) . " b=c"; $c = $s =~ /\\w+=(?:(c)|d)+/',
  "splice at the front": "my @a = 1 .. $N * 5; splice @a, 0, 2, $a[0] + $a[1] while @a > 1",
  "splice near the front": "my @a = 1 .. $N * 5; $c += splice @a, 1, 1 while @a > 1",
  "splice into the front": "my @a = 1; splice @a, 1, 0, $_ for 1 .. $N * 5; $c = @a",
  "splice near the end": "my @a = 1 .. $N * 5; $c += splice @a, -2, 1 while @a > 1",
  "splice one for one": "my @a = 1 .. $N; $c += splice @a, $_, 1, 0 for 0 .. $#a",
  "rotate backwards": "my @a = 1 .. $N; unshift @a, pop @a for 1 .. $N * 5",
  "huge keys": 'my %h; my $k = "x" x 17000; $h{ $k . sprintf "%06d", $_ }++ for 1 .. $N / 50',
  "local element":
    'our %h = map { ("a-long-key-name-$_", 1) } 1 .. $N; for (1 .. $N) { local $h{currently_visiting} = 1 }',
  "delete and add a key":
    'my %h = map { ("a-long-key-name-$_", 1) } 1 .. $N; for (1 .. $N) { delete $h{"a-long-key-name-1"}; $h{"a-long-key-name-1"} = 1 }',
};

/** Programs that compile something new at each step. */
export const COMPILING: Record<string, string> = {
  "eval, different numbers": 'my $x = 2; $c += eval "my \\$y = $_; \\$y * \\$x + 1" for 1 .. $N',
  "eval, different strings": "$c += length eval \"'item $_' . lc 'X$_'\" for 1 .. $N",
  "eval, different subs": '$c += (eval "sub { \\$_[0] + $_ }")->(1) for 1 .. $N',
  "eval, different names": 'eval "sub f$_ { $_ } 1" or die for 1 .. $N / 5',
  "eval, different packages":
    'eval "package P$_; sub new { bless {}, shift } 1" or die for 1 .. $N / 20',
  "eval, different variables":
    '$c += eval "my \\$v$_ = $_; \\$main::g$_ = \\$v$_ + 1" for 1 .. $N / 5',
  "different patterns": 'for (1 .. $N) { $c++ if "id$_ = 5" =~ /^id$_\\s*=\\s*(\\d+)/ }',
  "different words": 'for (1 .. $N) { my $word = qr/\\bw$_\\b/i; $c++ if "a w7 b" =~ $word }',
};
