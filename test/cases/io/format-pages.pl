use strict;
use warnings;
our ($name, $amount, $note);

format STDOUT_TOP =
Page @<
$%
.
format STDOUT =
@<<<<< @|||||| @>>>>> @##.## @0# ^<<<<<<<<<
$name, $name, $name, $amount, $amount, $note
~~                               ^<<<<<<<<<
$note
.

$= = 6;
$^L = "--\n";
for (['pear', 3.14159, 'a well-known fruit with a long story'], ['pomegranate', 12345, 'short'], ['fig', -1, "two\nlines"]) {
    ($name, $amount, $note) = @$_;
    write;
}
print "$~ $^ $- $%\n";

print unpack('H*', $:), "\n";
$: .= '/';
my $path = 'a/long/path';
formline "^<<<<<<<\n", $path;

my $text = 'one two three four';
formline "^<<<<<<<<...\n\@*|^*|\n", $text, "x\ny\n", $text;
formline "~ \@<<\n^###|\n", '', undef;
print $^A;
