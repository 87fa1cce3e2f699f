# A long string that keeps changing is held in pieces. Every way of reading and editing it must agree with perl.
use strict; use warnings;
my $seed = 1;
sub pick { $seed = ($seed * 1103515245 + 12345) % 2147483648; int($seed / 65536) % shift }
my @patterns = (qr/^(.*)\n/, qr/^(\w+)\s*/, qr/(\d+)$/, qr/(..)\z/s, qr/\b(\d)\b/, qr/(?<=a )(\w+)/, qr/^(.*?)zz/s,
    qr/(\w+)=(?!\d)/, qr/^(?:(a)|b|\W)+/, qr/^(\w+ )\K\w/m, qr/(\n\n)/, qr/^(.{300})/s, qr/(\w)\1\1/, qr/(\s*)/, qr/^(?>(\w+))\B/);
for my $extra ("\xe9", "\x{113}", "\x{1F600}") {
    my @words = ("a ", "b", "\n", "12 ", "word", "key=", "7", " ", $extra, "z", "x" x 70);
    my $text = sub { join "", map $words[ pick(0 + @words) ], 0 .. pick(shift) };
    my @pair = map { join "", map $text->(20), 1 .. 200 } 1, 2;
    my $sum = 0;
    my $note = sub { $sum = ($sum * 31 + unpack "%32W*", $_ // "~") % 1000003 for @_ };
    for my $step (1 .. 3000) {
        for my $s ($pair[ pick(8) ? 0 : 1 ]) {
            my ($kind, $at, $re) = (pick(16), pick(length $s), $patterns[ pick(0 + @patterns) ]);
            if    ($kind == 0)  { $note->(chop $s) }
            elsif ($kind == 1)  { $s .= "\n"; $note->(chomp $s) }
            elsif ($kind == 2)  { $note->(substr $s, $at, pick(40), $text->(8)) }
            elsif ($kind == 3)  { $note->(substr $s, 0, pick(90), "") }
            elsif ($kind == 4)  { substr($s, -1 - pick(20)) = $text->(3) }
            elsif ($kind == 5)  { $note->(substr($s, $at, 700), ord $s, substr $s, -3) }
            elsif ($kind == 6)  { $note->(index($s, "key=7", $at), rindex($s, "b\n", $at), rindex $s, "z") }
            elsif ($kind == 7)  { $note->($s =~ $re ? ($1, $&, @-, @+, $^N, length $`) : "no") }
            elsif ($kind == 8)  { pos $s = $at; $note->($s =~ /$re/g ? ($1, pos $s) : "no") }
            elsif ($kind == 9)  { pos $s = $at; $note->($s =~ /\G(\w+|\W)(?=.)/gc ? $1 : "no", pos $s) }
            elsif ($kind == 10) { $note->($s =~ s/$re/-/ ? ($1, $+[0]) : "no") if length $s > 20000 }
            elsif ($kind == 11) { $s = substr $s, pick(30) }
            elsif ($kind == 12) { $s = $s . $text->(60) }
            else                { $s .= $text->(10) }
            $note->(length $s);
        }
    }
    $note->(@pair);
    print "$sum ", join(" ", map length, @pair), "\n";
}
