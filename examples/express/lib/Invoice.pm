package Invoice;
use v5.36;

sub new ($class, $options) {
    return bless { fetch_lines => $options->{fetchLines} }, $class;
}

=head2 render($id)

The text of an invoice. Dies with a status if there is none.

=cut

sub render ($self, $id) {
    # The callback is asynchronous. Perl waits here, and the server goes on serving.
    my $lines = $self->{fetch_lines}->($id) // die { status => 404 };
    my $total = 0;
    $total += $_->{price} for @$lines;
    return join "", map { sprintf "%-10s %6.2f\n", @$_{qw(item price)} } @$lines,
        { item => "Total", price => $total };
}

1;
