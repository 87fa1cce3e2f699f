# chomp, substr, rindex, quotemeta, tr and the bit operators, on each side of their shortcuts.
use strict; use warnings;
binmode STDOUT, ':utf8';
sub show { print join('|', map { defined ? s/([^ -~])/sprintf '<%x>', ord $1/ger : 'undef' } @_), "\n" }
for my $separator ("\n", 'ab', '', undef) {
    local $/ = $separator;
    show map { my $line = $_; my $count = chomp $line; "$count$line" } '', "\n", "xab", "x\n\n", "\x{100}\n", 12;
}
{ no warnings; show map { my $offset = $_; substr('abc', $offset), map { substr 'abc', $offset, $_ } 0, 1, 2.5, 9, -1 } -4, -3, -1, 0, 2, 3, 4 }
show map { my $text = 'abc'; substr($text, $_->[0], $_->[1], 'XY') . "/$text" } [0, 0], [1, 1], [3, 5], [1, 9], [-1, 1], [0, -1];
show map { rindex $_, '/' } '', '/', 'a/b/', '/' . 'x' x 23, '/' . 'x' x 24, '/' . 'x' x 25, 'x' x 40;
show map { quotemeta } '', 'a_1', '@[`{/:', "\xe9-", "\x{100}\xe9-\x{2028}";
for my $text ('abc', 'x' x 30, 'x' x 30, 'x' x 30 . 'ab', "a\x{e9}\x{100}\x{100}\x{1f600}\x{fffd}b") {
    show $text =~ tr/a-c//, $text =~ tr/aa-c/1-4/r, $text =~ tr/a\x{100}/\x{1f601}-/sr, $text =~ tr/a-z//cdr;
}
show unpack '%32W*', ("\x{3b1}a" x 5000) =~ tr/a/\x{10400}/r;
show map { ("ab\xff" x 9 & $_, "ab\xff" x 9 | $_, "ab\xff" x 9 ^ $_) } '', 'Z', 'Z' x 30;
show map { my $text = $_; utf8::encode($text); my $bytes = $text; utf8::decode($text); ($bytes, $text) }
    "\x{feff}a", "a\x{fffd}", "\x{1f600}\xe9", "a\x{d800}", "a" . chr 0x110000;
