# Ties, overloads and destructors that print what perl asks of them, for the random programs.
# FETCH and conversions print nothing: how often perl repeats them is an accident of its internals.
package Probe;
use overload ();

our ($generation, $serial, $fuel, $in_hook) = (0, 0, 12);

# Silences what the last program left behind.
sub retire { ($generation, $serial, $fuel) = ($generation + 1, 0, 12) }

sub text {
    my $value = shift;
    return 'undef' if !defined $value;
    return ref($value) =~ /^Probe::/ ? "#$value->{name}" : ref $value if ref $value;
    return "<$value>" =~ s/([^ -~])/sprintf '\\x{%x}', ord $1/ger;
}

sub show {
    my @values = eval { $_[0]->() };
    @values = ('died', $@ =~ s/ at .*//sr) if $@;
    print join(' ', map { text($_) } @values), "\n";
}

sub make {
    my ($class, %fields) = @_;
    bless { name => ++$serial, generation => $generation, %fields }, $class;
}

# Prints an event, and runs the program's own code for it. That code cannot start itself again.
sub event {
    my ($self, $what, @values) = @_;
    return if $self->{generation} != $generation || ${^GLOBAL_PHASE} eq 'DESTRUCT';
    my $line = "$what $self->{name}";
    while (@values) { $line .= ' ' . text(shift @values) }
    print "$line\n";
    return if !$self->{hook} || $in_hook || $fuel-- <= 0;
    local $in_hook = 1;
    $self->{hook}->();
    return;
}

# Perl skips the STORE of `$x = $x`, so one that changes nothing prints nothing.
sub store {
    my ($self, $key, $place, $value) = @_;
    event($self, 'STORE', $key, $value) if text($value) ne text($$place);
    $$place = $value;
    return;
}

sub guard { make('Probe::Guard', hook => $_[0]) }
sub number { make('Probe::Number', value => $_[0], hook => $_[1]) }

# An object of a new class, which overloads just these operators and lists their calls in @$log.
sub overloading {
    my ($log, $fallback, @operators) = @_;
    my $class = "Class" . ++$serial . "_of_" . caller;
    $class->overload::OVERLOAD(fallback => $fallback, map {
        my $operator = $_;
        $operator => sub {
            push @$log, $operator . ($_[2] // 'u') . ($_[3] // '');
            $operator eq '=' ? bless [], $class : $operator =~ /^(\+\+|[-+.]=)$/ ? $_[0] : 2;
        }
    } '""', '=', @operators);
    bless [], $class;
}

package Probe::Guard;
sub DESTROY { Probe::event($_[0], 'DESTROY') }
sub self    { $_[0] }
sub name    { $_[0]{name} }

package Probe::Number;
sub operate {
    my ($name) = @_;
    $name => sub {
        my ($self, $other, $swapped) = @_;
        Probe::event($self, $name, $other, $swapped);
        $name =~ /^[-+]$/ ? Probe::number($self->{value} + 1, $self->{hook}) : $self->{value};
    };
}
use overload fallback => 1, '""' => sub { $_[0]{value} }, map(operate($_), qw(+ - . <=> cmp));

package Probe::Scalar;
sub TIESCALAR { Probe::make($_[0], value => $_[1], hook => $_[2]) }
sub FETCH     { $_[0]{value} }
sub STORE     { Probe::store($_[0], '', \$_[0]{value}, $_[1]) }

package Probe::Hash;
sub TIEHASH { Probe::make($_[0], items => { k => 2 }, hook => $_[1]) }
sub FETCH   { $_[0]{items}{ $_[1] } }
sub STORE   { Probe::store($_[0], $_[1], \$_[0]{items}{ $_[1] }, $_[2]) }
sub EXISTS  { Probe::event($_[0], 'EXISTS', $_[1]); exists $_[0]{items}{ $_[1] } }
sub DELETE  { Probe::event($_[0], 'DELETE', $_[1]); delete $_[0]{items}{ $_[1] } }

package Probe::Array;
sub TIEARRAY  { Probe::make($_[0], items => [ 6, 7 ], hook => $_[1]) }
sub FETCH     { $_[0]{items}[ $_[1] ] }
sub STORE     { Probe::store($_[0], $_[1], \$_[0]{items}[ $_[1] ], $_[2]) }
sub EXISTS    { Probe::event($_[0], 'EXISTS', $_[1]); exists $_[0]{items}[ $_[1] ] }
sub DELETE    { Probe::event($_[0], 'DELETE', $_[1]); delete $_[0]{items}[ $_[1] ] }
sub FETCHSIZE { scalar @{ $_[0]{items} } }

1;
