# require loads once and remembers failure; do runs the file each time and gives its value.
use strict;
use warnings;

sub put { open my $out, '>', $_[0] or die $!; print $out $_[1] }
sub try_require { my $value = eval { require $_[0] }; print $value // "error: $@", "\n" }

@INC = ('.');
put 'value.pl',  'our $runs++; wantarray ? (1, 2, 3) : "scalar " . __FILE__';
put 'false.pl',  '0';
put 'dies.pl',   'die "no\n"';
put 'early.pl',  'return "early"; die';
put 'caller.pl', 'join "|", (caller 0)[3, 6, 7], __PACKAGE__';
try_require $_ for qw(value.pl value.pl false.pl dies.pl dies.pl early.pl caller.pl);
try_require $_ for qw(No/Such.pm ./absent.pl absent.ph), '';
print join(' ', map { "$_=" . ($INC{$_} // 'undef') } grep /\.pl$/, sort keys %INC), "\n";

print join(',', do 'value.pl'), " after ", our $runs, " runs\n";
print do('dies.pl') // "undef and $@";
print do('absent.pl') // "undef and $!", "\n";

try_require $_ for 5.006, 5.050, 5.10, 5.8, 6, v5.36.1, v5.8;
