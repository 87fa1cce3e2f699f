# $1 as an argument is an alias: a match in a block of the callee hides it only until that block ends.
sub late { { 'inner' =~ /(inn)/; print "$_[0] " } print "$_[0]\n" }
my $code = \&late;
'outer' =~ /(out)/ and $code->($1);
