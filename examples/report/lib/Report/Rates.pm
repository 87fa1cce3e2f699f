package Report::Rates;

# Exchange rates from an HTTP API that answers with {"base": "EUR", "rates": {"USD": 1.25}}.
use Moose;
use HTTP::Tiny;
use JSON::PP qw(decode_json);

has url    => (is => "ro", isa => "Str", required => 1);
has answer => (is => "ro", isa => "HashRef", lazy => 1, builder => "_fetch");

sub _fetch {
    my ($self) = @_;
    my $response = HTTP::Tiny->new(timeout => 30, verify_SSL => 1)->get($self->url);
    die "Cannot read ", $self->url, ": $response->{status} $response->{reason}\n" unless $response->{success};
    return decode_json($response->{content});
}

sub base { $_[0]->answer->{base} }

sub in_base {
    my ($self, $amount, $currency) = @_;
    return $amount if $currency eq $self->base;
    return $amount / ($self->answer->{rates}{$currency} or die "There is no rate for $currency\n");
}

__PACKAGE__->meta->make_immutable;
