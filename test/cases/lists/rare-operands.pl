# In scalar context an empty list is reversed as `$_`.
$_ = "topic";
my @none;
print scalar(reverse @none), "\n";
# An argument may be assigned to itself, even a literal.
my $rest;
sub again { ($_[0], $rest) = @_; "$_[0] $rest" }
print again(1, 2), "\n";
# A sub that is called in void context leaves its temporaries to the caller.
sub DESTROY { print "$_[0][0] gone\n" }
sub make { bless [shift] }
sub tested { make("temporary") ? 1 : 0 }
{ my $held = make("variable"); tested() }
print "end\n";
# Naming one undefined operand does not use the other's subscript.
use warnings;
local $SIG{__WARN__} = sub { print $_[0] =~ s/value.* in/value in/r };
my (%empty, @short);
my @kept = grep { $empty{key} < $short[4] } 1;
# A string that is both operands is converted once.
for my $apply (sub { $_[0] + $_[0] }, sub { $_[0] == $_[0] }, sub { my $copy = shift; $copy << $copy }) {
    my $word = "word";
    print $apply->($word), "\n";
}
# `reverse` names itself in a warning.
print scalar(reverse undef, "ab"), "\n";
# A `do` block among the values does not disturb those before it.
sub five { 5 }
my $first = 1;
($first, $_) = ("<$first>", scalar do { $_ = five(); five() });
print "$first $_\n";
