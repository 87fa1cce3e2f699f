# A long string that is edited again and again reads the same whichever way it is stored.
my $sieve = "";
for my $n (2 .. 200) {
    next if vec($sieve, $n, 1);
    for (my $m = $n * $n; $m <= 40_000; $m += $n) { vec($sieve, $m, 1) = 1 }
}
print scalar(grep { !vec($sieve, $_, 1) } 2 .. 40_000), " ", unpack("%32b*", $sieve), "\n";

my $words = "\0" x 400;
vec($words, $_ % 120, 32) += $_ for 1 .. 500;
my $copy = $words;
vec($words, $_, 16) = 0xffff for 0 .. 99;
print length($words), " ", vec($copy, 3, 32), " ", vec($words, 3, 32), "\n";

my $tape = "." x 300;
for my $step (1 .. 1000) {
    my $at = $step * 7 % 300;
    substr($tape, $at, 1) = substr($tape, $at, 1) eq "." ? "#" : ".";
    substr($tape, -2, 2, "<>") if $step % 100 == 0;
    substr($tape, 5, 1) = "\x{100}" if $step == 900;
}
print length($tape), " ", $tape =~ tr/#//, " ", substr($tape, -5), " ", ord substr($tape, 5), "\n";

my $log = "x" x 300;
my ($seen, $ref) = (0, \$log);
for my $step (1 .. 2000) {
    $log .= chr(97 + $step % 26) . $step % 10;
    $seen++ if substr($log, -2, 1) eq "a";
    $seen += ord chop $log if $step % 3 == 0;
    $seen += length $$ref if $step % 500 == 0;
}
$log .= "\x{100}";
print "$seen ", length($log), " ", substr($log, -6, 5), "\n";
