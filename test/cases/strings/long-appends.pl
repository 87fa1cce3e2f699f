# Long strings that grow alone, in turns and from copies keep their own contents.
use strict; use warnings;
sub digest { join '/', length $_[0], unpack('%32W*', $_[0]), substr($_[0], -12) =~ tr/\0-\x7f/?/cr }
my ($first, $second) = ('a' x 65000) x 2;
$first .= "$_," for 1 .. 5000;
my $copy = $first;
$copy .= 'c' for 1 .. 300;
$first .= 'f' for 1 .. 300;
print digest($first), ' ', digest($copy), "\n";
($first, $second) = ('a' x 65000) x 2;
for my $round (1 .. 9000) { $first .= 'xyz'; $second .= $round % 1000 ? 'xyz' : 'XYZ' }
print digest($first), ' ', digest($second), "\n";
my $wide = 'a' x 65000;
$wide .= $_ % 700 ? "\xe9$_" : "\x{1f600}" for 1 .. 5000;
print digest($wide), "\n";
my ($log, $ends) = ('a' x 65000, 0);
for my $round (1 .. 4000) {
    $log .= $round % 7 ? "line $round" : ";\n";
    $ends += $-[0] + length $1 if $log =~ /(\d\d);$/;
    $ends++ if $log =~ /\b\d\z/ or $log =~ /^line.{5}\z/ or substr($log, -2) eq '77';
}
print "$ends\n";
