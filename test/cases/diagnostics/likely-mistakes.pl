# Each line of DATA draws a warning or an error from perl.
use warnings;
$SIG{__WARN__} = sub { print "  $_[0]" =~ s/\(eval \d+\)/CODE/gr };
sub named { 1 }
my @lines = <DATA>; close DATA;
for my $code (@lines) {
    print $code; chomp $code;
    eval "no warnings 'once'; $code; 1" or print "  died: $@" =~ s/\(eval \d+\)/CODE/gr;
}
__DATA__
if (FOO) { $x = 1 } $x = 1 if BAR; $x = BAZ ? 1 : 2; $x = QUX || 1
$x = No::Such::; $x = main::
$x = each %{+{a=>1}}; $x = each @{[1]}; $x = each +{}->%*
my $a; @x = sort { $a <=> $b } 1; @x = sort { $b cmp $a } 1;  @x = sort { $a + $b } 1
$x = "\x1g \xg \x{1g} \o{19}"
my $name = 1; $x = "$name's thing"
sub { named &other }; sub { $x = FOO *bar }; sub { FOO %h };
INIT { } CHECK { }
$x = "a\E"; $x = "\Ua\E\E"
$SIG{INT} = named; $SIG{INT} = 'DEFAULT'
sub { stat @x; stat my @y }
our $q; our $q; { our $q }
$[ = 1
sub { local $x, $y = 1; my $k, $l = 1; our $m, $n; 1 }
sub { $x = "\q \y"; $x = "\c`"; $x = "\8" }
package OD { use overload '@{}' => sub { [] } } my $o = bless {}, 'OD'; print eval($_) ? "ok\n" : $@ =~ s/ at .*//r for '"$o"', '$o ? 1 : 1', '$o == $o', '$o eq $o'
package OE { use overload; } my $o = bless {}, 'OE'; print eval($_) ? "ok\n" : $@ =~ s/ at .*//r for '"$o"', '$o ? 1 : 1', '$o == $o'
package OF { use overload fallback => undef; } my $o = bless {}, 'OF'; print eval($_) ? "ok\n" : $@ =~ s/ at .*//r for '"$o"', '$o ? 1 : 1', '$o == $o'
sub { $x = $a[1,2] }
sub { open FH . "x", $y }
