use strict;
use warnings;

s/a/b/g for my $copy = "banana";
print "$copy\n";

sub cleaned {
    defined && s/\s//g for (my ($first, @rest) = @_);
    return "$first(@rest)";
}
print cleaned("a b", "c d", "e"), cleaned(" f"), "\n";
