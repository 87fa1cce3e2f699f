# A sub, an array or an object in @INC gives a file as text, a handle, a generator or a filter.
use strict;
use warnings;

sub handle_on { open my $in, '<', \$_[0] or die; $in }
sub Supplier::INC { $_[1] eq 'Object.pm' ? \'print "from an object\n"; 1' : () }

my @lines = ('print "from ', 'a generator\n";', '1');
my %answers = (
    'Handle.pm'    => sub { handle_on 'print "from a handle\n"; 1' },
    'Prefix.pm'    => sub { \'my $word = "prefix";', handle_on 'print "with a $word\n"; 1' },
    'Generator.pm' => sub { sub { $_ = shift @lines; scalar @lines } },
    'Filter.pm'    => sub { handle_on("print 'X';\nprint qq(\\n);\n"), sub { s/X/$_[1]/; length }, 'filtered' },
);
my $hook = sub { ($answers{ $_[1] } // return)->() };
unshift @INC, $hook, bless({}, 'Supplier'),
    [ sub { $_[1] eq 'Array.pm' ? \"print qq($_[0][1]\\n); 1" : () }, 'from an array' ];

require $_ for qw(Handle.pm Prefix.pm Generator.pm Filter.pm Object.pm Array.pm);
print $INC{'Handle.pm'} == $hook ? "the hook is in %INC\n" : "it is not\n";
