use strict;
use warnings;
use re qw(regexp_pattern regnames);
print join(" ", qr/a/, qr/a/msix, qr/\p{L}./, qr/a/aa, qr/a # b/x), "\n";
print join("|", regexp_pattern(qr/a+/in)), " ", re::is_regexp(bless qr/x/, "Other") ? "is" : "not", "\n";
{
    use re "/xi";
    print qr/a b/, " ", "AB" =~ /a b/ ? "matched" : "failed", "\n";
    no re "/i";
    print qr/a b/, "\n";
}
"ab" =~ /(?<first>a)(?<unset>x)?(?<second>b)/p;
print join(",", sort(regnames())), " ${^CAPTURE[2]} ${^MATCH} $^N $+ $#- $#+\n";
my $count = 0;
my @counters = (qr/a(?{ $count++ })/, qr/b(?{ $count += 10 })/);
{
    local $" = "|";
    () = "ab" =~ /@counters/g;
}
print "$count\n";
my $code = '(?{ $count = 99 })';
print eval { "" =~ /$code/ } // $@ =~ s/ at \S+ line.*//r;
{
    use re "eval";
    "" =~ /$code/;
}
print "$count\n";
our ($depth, $REGMARK) = (0);
"aaab" =~ /(?:a(?{ local $depth = $depth + 1 }))*ab(*MARK:done)(?{ $depth * 2 })/;
print "$^R $depth $REGMARK\n";
my $broken = "a(b";
print eval { qr/$broken/ } // $@ =~ s/ at \S+ line.*//r;
