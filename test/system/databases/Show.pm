package Show;

# Prints values so that numbers, bytes and characters can be told apart.
use strict;
use warnings;
use builtin qw(created_as_number);
no warnings "experimental::builtin";
use Exporter "import";

our @EXPORT = qw(show attempt);

sub described {
    my ($value) = @_;
    return "undef" unless defined $value;
    return "[" . join(", ", map described($_), @$value) . "]" if ref $value eq "ARRAY";
    return "{" . join(", ", map "$_: " . described($value->{$_}), sort keys %$value) . "}" if ref $value eq "HASH";
    return $value if created_as_number($value);
    my $escaped = $value =~ s/([^ -~\n])/sprintf "\\x{%x}", ord $1/ger;
    return utf8::is_utf8($value) ? "u'$escaped'" : "'$escaped'";
}

sub show {
    my ($label, @values) = @_;
    print "$label: ", join(", ", map described($_), @values), "\n";
}

sub without_place { "$_[0]" =~ s/ at \S+ line \d+\.\n//r }

sub attempt {
    my ($label, $action) = @_;
    my @results;
    eval { @results = $action->(); 1 } ? show($label, @results) : show("$label died", without_place($@));
}

$SIG{__WARN__} = sub { show warning => without_place($_[0]) };

1;
