use Devel::Peek ();
use Hash::Util::FieldHash ();
sub named { }
print Devel::Peek::CvGV(\&named), " ", Devel::Peek::CvGV(sub { }), "\n";
my @list;
my $reference = \@list;
print Devel::Peek::SvREFCNT(@list), "\n";

my %fields;
print Hash::Util::FieldHash::_fieldhash(\%fields, $_) for 0, 2, 0;
my $registry = Hash::Util::FieldHash::_ob_reg();
{
    my $object = [];
    $fields{$object} = 1;
    print " ", scalar keys %$registry;
}
print " ", scalar keys %$registry, "\n";
