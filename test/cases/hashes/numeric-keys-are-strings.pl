# A number and its text are one key, however the hash is stored; other spellings are other keys.
use strict; use warnings;
my %h = (1 => 'one', '02' => 'padded', 1.5 => 'half', -3 => 'negative');
$h{'7'} = 'seven'; $h{7} .= '!'; $h{1e9} = 'big'; $h{'1000000000'} .= 'ger'; $h{0} = 'zero'; $h{''} = 'empty';
print "$_=$h{$_}\n" for sort keys %h;
print exists $h{2} ? "2 exists\n" : "no 2\n", delete $h{'1'}, ' ', scalar(keys %h), "\n";
my $few = { a => 1 };
$few->{$_}++ for 3, '3', 3.0, '3.0';
print join(',', map "$_:$few->{$_}", sort keys %$few), "\n";
