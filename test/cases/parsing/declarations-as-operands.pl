# Where one variable is wanted, the parentheses of `my ($x)` make no list.
use strict;
use warnings;
open my ($in), "<", \"first\nsecond\n" or die;
print scalar <$in>;
read $in, my ($part), 3;
print "$part\n";
opendir my ($directory), "." or die;
pipe my ($reader), my ($writer);
open our ($shared), "<", \"" or die;
print join(" ", map { ref } $directory, $reader, $writer, $shared), "\n";

sub TIESCALAR { bless [] }
sub FETCH     {"tied"}
tie my ($tied), "main";
print "$tied\n";

sub store(\$$) { ${ $_[0] } = $_[1] }
store my ($stored), 3;
print "$stored\n";

sub count(\[$@%]@) { print ref $_[0], " ${ $_[0] }\n" }
count my @pair = (3, 5);

my (undef(), $second) = (1, 2);
print "$second\n";
