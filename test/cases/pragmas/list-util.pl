use strict;
use warnings;
use List::Util qw(first any all none notall reduce reductions min max minstr maxstr sum sum0 product
  uniq uniqnum uniqint uniqstr shuffle sample head tail pairs unpairs pairkeys pairvalues pairmap
  pairgrep pairfirst zip zip_shortest mesh);
$SIG{__WARN__} = sub { print "warning: $_[0]" =~ s/ at \S+ line \d+//r };
sub show { my $label = shift; print "$label: ", join(",", map { $_ // "undef" } @_), "\n" }

show first => (first { $_ > 2 } 1 .. 5), (first { 0 } 1 .. 5);
show quantifiers => (any { $_ } 0, 1), (all { $_ } 0, 1), (none { $_ } ()), (notall { $_ } ());
show reduce => (reduce { $a * $b } 1 .. 20), (reduce { die } 7), (reduce { die } ());
show reductions => reductions { "$a$b" } "a" .. "c";
show "reduce to a hash" => %{ (reduce { $a->{$b}++; $a } {}, "k", "k") };
show extremes => min(3, "2.0", 2), max("1.0", 1), min(), minstr(qw(b a c)), maxstr(qw(b c a));
show sums => sum(), sum0(), product(), sum(1.5, "2"), sum("007"), sum(9007199254740993, 2), product(2**32, 2**32);
show "bad sum" => sum(1, "x");
show uniq => uniq(1, "1", 1.0, undef, "", undef), scalar(uniq 1, 1, 2);
show uniqnum => uniqnum(1, "1.0", 2, 0, -0.0, "NaN", "nan", 1e15, 1000000000000000);
show uniqint => uniqint(1, 1.5, "2.9", -1.5);
show ends => head(2, 1 .. 5), "|", head(-1, 1 .. 3), "|", tail(2, 1 .. 5), "|", tail(-2, 1 .. 3), "|", tail(0, 1);
show pairs => map { $_->key . "=" . $_->value } pairs a => 1, b => 2;
show unpairs => unpairs [1, 2, 3], [4];
show keys => pairkeys(a => 1, b => 2), pairvalues(a => 1, "odd");
show pairmap => (pairmap { ($b, $a, "-") } a => 1, b => 2), scalar(pairmap { 1, 2 } 1 .. 4);
show pairgrep => (pairgrep { $b > 1 } a => 1, b => 2), scalar(pairgrep { 1 } 1 .. 4);
show pairfirst => (pairfirst { $b > 1 } a => 1, b => 2), scalar(pairfirst { 1 } 1, 0);
show zip => map({ scalar @$_ } zip [1, 2], [3]), scalar(@{ [ zip_shortest [1, 2], [3] ] }), mesh [1, 2], [3];
srand 7;
show seeded => shuffle(1 .. 6), "|", sample(3, 1 .. 6);

my @words = qw(a b);
first { $_ .= "!"; 0 } @words;
show aliased => @words;
sub has { any { $_ eq $_[0] } qw(x y) }
show "outer arguments" => has("y"), has("z");
$_ = "kept";
eval { first { die "stop\n" } 1 };
show restored => $_;

package Money { use overload "+" => sub { bless [ $_[0][0] + (ref $_[1] ? $_[1][0] : $_[1]) ] }, '""' => sub { "\$$_[0][0]" } }
show overloaded => sum(1, bless([2], "Money"), 3);
