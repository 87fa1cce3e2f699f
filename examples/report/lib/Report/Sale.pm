package Report::Sale;

use Moose;

has [qw(customer currency)] => (is => "ro", isa => "Str", required => 1);
has amount                  => (is => "ro", isa => "Num", required => 1);

__PACKAGE__->meta->make_immutable;
