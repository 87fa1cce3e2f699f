# Perl warns of a slice of one element only where the subscript is plainly written.
use strict;
use warnings;
$SIG{__WARN__} = sub { print $_[0] =~ /^(.*?) at /, "\n" };
my (@list, %hash, $index);
for my $slice ('@list[$index]', '@list[-1]', '@hash{"a b"}', '@list[$?]', '@list[$hash{a}]', '@hash{"a.b"}') {
    print "$slice\n";
    eval "sub { my \$value = $slice }";
}
