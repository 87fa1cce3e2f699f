use strict;
use feature "say";

my $text = "abcdef";
my $part = \substr $text, 1, 2;
$$part = "XYZ";
$$part = "-";
pos($text) = 2;
say "$text ", pos $text;

my @items = 1 .. 5;
$#items = 1;
$_++ for $#items;
(my $upper = $text) =~ tr/a-z/A-Z/;
vec($upper, 0, 8) = 66;
($text ? $items[1] : $upper) .= "!";
(undef, @items[ 0, 2 ]) = qw(x y z);
keys(my %sized) = 100;
say "$upper @items";

my $slot;
sub slot : lvalue { $slot }
slot->{list}[1] = 3;
say scalar @{ $slot->{list} };

sub Box::field : lvalue { $_[0]{field} }
my $box = bless {}, "Box";
$box->field = "abc";
$box->field =~ s/b/X/;
$box->field .= "de";
chop $box->field;
say $box->field;
($box->field, $slot) = (5, 6);
$box->field++;
$_ *= 2 for $box->field;
say $box->field;
