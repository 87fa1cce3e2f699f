package Stack;

sub new { my $class = shift; return bless { items => [] }, $class }

sub take {
    my ($self, $limit) = @_;
    my @taken;
    ITEM: while (@{ $self->{items} }) {
        my $item = pop @{ $self->{items} };
        for my $i (1 .. $limit) {
            next ITEM if $item % $i;    # not a multiple
        }
        push @taken, do { local $" = '-'; my @pair = ($item, $limit); "@pair" };
    }
    return @taken;
}
