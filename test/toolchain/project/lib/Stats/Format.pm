package Stats::Format;
use strict;
use warnings;

chomp(my $template = <DATA>);

sub with_unit { return sprintf $template, @_ }

1;
__DATA__
mean %.1f %s
