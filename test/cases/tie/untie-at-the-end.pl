# An object that unties its variable during global destruction gets no warning, and no UNTIE.
use warnings;
$| = 1;
$SIG{__WARN__} = sub { print "warned: @_" };
our (%table, @list);

sub Table::TIEHASH { bless {}, shift }
sub Table::DESTROY { untie %table; print "untied\n" }

sub List::TIEARRAY { bless [], shift }
sub List::UNTIE    { print "UNTIE\n" }
sub List::DESTROY  { untie @list; print "untied\n" }

tie %table, 'Table';
tie @list,  'List';
print "end\n";
