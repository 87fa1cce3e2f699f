# A local or a match inside @{ ... } ends with that block.
our $g = 1;
my @none = @{ (local $g = 3) && [] };
print "$g\n";
my (%lists, $left, $right);
"outer" =~ /(\w+)/;
push @{ $lists{ "key" =~ /(k)/ ? $1 : "" } }, $1;
push @{ "x" =~ /(y)/ ? $left : $right }, "made";
print "@{ $lists{k} } @$right $1\n";
