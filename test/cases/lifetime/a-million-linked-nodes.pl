use strict;

my $freed = 0;
sub Last::DESTROY { $freed++ }
sub count { scalar @_ }
sub forward { count(@_) }

my $list = bless [], "Last";
$list = [$list] for 1 .. 1_000_000;
print "before: $freed\n";
undef $list;
print "after: $freed\n";

print forward((1) x 1_000_000), "\n";
