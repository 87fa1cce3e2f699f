package Report::Ledger;

# The sales in a SQLite file.
use Moose;
use DBI;
use DBD::SQLite;
use Report::Sale;

has file => (is => "ro", isa => "Str", required => 1);
has dbh  => (is => "ro", isa => "DBI::db", lazy => 1, builder => "_connect");

sub _connect {
    my ($self) = @_;
    my %options = (RaiseError => 1, PrintError => 0, ReadOnly => 1, sqlite_unicode => 1);
    return DBI->connect("dbi:SQLite:dbname=" . $self->file, "", "", \%options);
}

sub sales_since {
    my ($self, $day) = @_;
    my $sql = "SELECT customer, currency, amount FROM sale WHERE day >= ?";
    return map { Report::Sale->new($_) } $self->dbh->selectall_array($sql, { Slice => {} }, $day);
}

__PACKAGE__->meta->make_immutable;
