use strict;
use Attribute::Handlers;

sub Noted : ATTR {
    my ($package, $symbol, $referent, $name, $data, $phase) = @_;
    print join(" ", ref $symbol ? *{$symbol}{NAME} : $symbol, ref $referent, @{ $data || [] }, $phase), "\n";
}

our $scalar : Noted(1, 2) = 3;
our @array : Noted;
our %hash : Noted("a");
my $lexical : Noted(4) = 5;
sub named : Noted { }
print "$scalar $lexical\n";
