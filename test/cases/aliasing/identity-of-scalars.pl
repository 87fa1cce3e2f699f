# Which expressions give the very same scalar, and what may then be done to it.
use warnings;
sub same { print $_[0], ': ', \$_[1] == \$_[2] ? 'same' : 'distinct', "\n" }
my $x = 1;
same('undef', undef, undef);
same('repeated', ("$x") x 2);
same('picked twice', ("$x")[0, 0]);
same('two values', "$x", "$x");

print eval { for my ($k, $v) (1 .. 3) { $v = 0 } 1 } ? "changed\n" : $@;
print eval { $_++ for *STDOUT; 1 } ? "changed\n" : $@;

my @holes;
$#holes = 1;
sub { unshift @holes, 'first'; $_[0] = 'moved' }->($holes[0]);
print join(' ', map $_ // '-', @holes), "\n";

{
    my $late = 5;
    local $SIG{__WARN__} = sub { $late++ };
    print join(':', undef, $late, undef, $late), "\n";
}

sub Counter::TIESCALAR { bless [], shift }
sub Counter::FETCH     { print "fetched\n" }
tie my $tied, 'Counter';
print scalar(() = ($tied, ($tied) x 2)), " unread\n";

sub IO::File::itself { $_[0] }
my $handle = *STDOUT;
print $handle->itself == \$handle ? "the variable\n" : "another glob\n";

my %h = (k => 'hello');
$h{k} =~ /e(?{ print 'pos ', pos $h{k}, "\n" })/;

no warnings;
for my $glob (*renamed) { $glob = 3; print "$glob\n" }
