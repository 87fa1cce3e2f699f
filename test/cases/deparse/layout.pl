# The text is perl's own, to the character.
use B::Deparse;
use List::Util 'first';
use constant LIMIT => 3;
my $deparser = B::Deparse->new;
sub show { print $deparser->coderef2text($_), "\n" for @_ }

show sub {}, sub { 42 }, sub ($$) { 1 }, sub : lvalue { $x }, \&LIMIT, \&first, \&undefined, sub () { 5 };
show sub {
    my ($self, %options) = @_;
    my $count = shift;
    return unless $self->{items}[0] && !$options{quiet};
    for my $item (sort { $a <=> $b } @$count) {
        if ($item > LIMIT) { print STDERR "big: $item\n" }
        elsif ($item) { $count++ }
        else { next }
    }
    while (<STDIN>) { chomp; s{/}{-}g; tr/a-z/A-Z/ }
    my @words = map { lc } grep /\w/, split ' ', $self->name;
    open my $file, '<', "${count}th" or die "it's gone: $!";
    local $| = 1;
    $count = $count ** -1 + 2 * 3 - ($count - 1) . 'x';
    wantarray ? (@words[0, 1], { a => [] }) : sub { $#words };
};
{
    package Shape;
    use strict;
    use warnings;
    use feature 'say';
    main::show sub { say $Shape::sides++, $Shape::sides; Shape->new(1)->area };
}
my $branch = sub { if ($_[0] + 1 * $_[1]) { f(-$_[0]) } else { print 2 and g() } };
print B::Deparse->new(@$_)->coderef2text($branch), "\n" for ['-p'], ['-sC'], ['-si2'];

$deparser->ambient_pragmas(strict => 'all', warnings => 'all');
{ use strict; use warnings; show sub { 1 } }
