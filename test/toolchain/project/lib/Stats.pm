package Stats;
use strict;
use warnings;
use Stats::Format;

sub mean {
    die "no values" unless @_;
    my $sum = 0;
    $sum += $_ for @_;
    return $sum / @_;
}

sub minmax {
    my @sorted = sort { $a <=> $b } @_;
    return @sorted[0, -1];
}

sub new {
    my ($class, $options) = @_;
    return bless { unit => $options->{unit}, values => [] }, $class;
}

sub add {
    my ($self, $value) = @_;
    push @{ $self->{values} }, $value;
    return $self;
}

sub summary {
    my $self = shift;
    return Stats::Format::with_unit(mean(@{ $self->{values} }), $self->{unit});
}

1;
