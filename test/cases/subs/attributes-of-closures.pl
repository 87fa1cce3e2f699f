# The handler of an anonymous sub's attribute is called once, and not with any of its closures.
my @handled;
sub MODIFY_CODE_ATTRIBUTES {
    push @handled, $_[1];
    attributes->import(__PACKAGE__, $_[1], 'const') if $_[2] eq 'Const';
    return;
}
my @plain    = map { +sub :Mark { 1 } } 1 .. 3;
my @closures = map { my $n = $_; +sub :Mark { $n } } 1 .. 3;
print scalar @handled, " calls; ", $handled[0] == $plain[2] ? 'the sub itself' : 'another', "\n";
print join(' ', map $_->(), @closures), "\n";
eval { $handled[1]->() };
print $@ =~ s/ at .*//r;

our $value = 'then';
my $frozen = eval '+sub :Const { $value }';
$value = 'now';
print $frozen->(), "\n";
