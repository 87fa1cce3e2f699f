// The programs in the playground's menu. A system test holds their output against perl's.

export const EXAMPLES: Record<string, string> = {
  Context: String.raw`use v5.36;

# Perl evaluates every expression in a context. Click one to see which.
my @pets = ("cat", "dog", "eel");

my $count   = @pets;
my ($first) = @pets;
say "$count pets, first the $first";

# A dot takes scalars, and say takes a list.
say @pets . "!";
say @pets, "!";

# A sub can ask which context it was called in.
sub context { wantarray ? "list" : "scalar" }
my %seen = (inside => context());
say $seen{inside}, " ", lc context();

say scalar reverse "stressed";
`,
  Aliasing: String.raw`use strict;
use warnings;

# The items of @_ are the caller's own variables. Click a sub's name.
sub shout  { $_[0] = uc $_[0] }
sub copied { my ($word) = @_; $word = uc $word }
sub relay  { shout(@_) }

my $word = "hello";
copied($word);
print "$word\n";
relay($word);
print "$word\n";

# So is the variable of a loop.
my @prices = (1, 2, 3);
$_ *= 10 for @prices;
print "@prices\n";
`,
  Prototypes: String.raw`use strict;
use warnings;

# A prototype changes how a call is read. Click each @list.
sub one($)     { print "one got @_\n" }
sub longer(\@) { push @{ $_[0] }, "more" }
sub twice(&)   { $_[0]->() for 1, 2 }

my @list = ("a", "b", "c");
one(@list);
&one(@list);

longer @list;
print "@list\n";

twice { print "again\n" };
`,
  Precedence: String.raw`use v5.36;

# Click an operator to see how its statement is grouped.
say -2 ** 2;
say 1 + 2 . "3";

my $word = "abc";
say length $word > 2 ? "long" : "short";

# "or" binds more loosely than "=", and "||" more tightly.
my ($none, $loose, $tight);
$loose = $none or say "no value";
$tight = $none || "default";
say $tight;

# Parentheses after a function's name hold all its arguments.
no warnings;
say (1 + 2) * 3;
`,
  Modules: String.raw`use v5.36;

# Perl's own modules are fetched when a program first uses them.
use List::Util qw(sum max);
use Text::Wrap qw(wrap);
use JSON::PP;

my @scores = (3, 9, 4);
say JSON::PP->new->canonical->encode({ sum => sum(@scores), best => max(@scores) });

$Text::Wrap::columns = 24;
say wrap("", "  ", "Everything here runs in your browser, with no server behind it.");
`,
};
