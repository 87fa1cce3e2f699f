use strict;
use warnings;
use Data::Dumper;

$Data::Dumper::Sortkeys = 1;
my $cycle = [1];
push @$cycle, $cycle;
my $shared = \"text";
my $data = {
    numbers => [1, "1", -5, 1.5, "01", 12345678901, !!1, !!0, undef],
    strings => ["a'\\b", "\x{100}\$", v1.22],
    "a-b"   => [qr/a\/b/i, \*STDOUT, sub { 1 }, \\"deep", bless(\(my $o = 3), "Box")],
    7       => bless({ empty => [], none => {} }, "Some::Class"),
    cycle   => $cycle,
    twice   => [$shared, $shared],
};
print Dumper($data, "second");
{
    local $Data::Dumper::Indent    = 1;
    local $Data::Dumper::Terse     = 1;
    local $Data::Dumper::Useqq     = 1;
    local $Data::Dumper::Quotekeys = 0;
    print Dumper({ 12 => "34", "-1" => "\t\0001\xe9", plain => "\@x", "a::b" => 1.25 });
}
print Data::Dumper->Dump([$cycle, { key => $cycle }, \$cycle->[0]], [qw(*list *table first)]);
print Data::Dumper->new([$cycle, [$shared, $shared]])->Purity(1)->Indent(0)->Dump, "\n";
print Data::Dumper->new([[[1], { b => 2, a => 1 }]])->Indent(3)->Pad("# ")->Trailingcomma(1)
    ->Sortkeys(sub { [reverse sort keys %{ $_[0] }] })->Pair(": ")->Varname("v")->Dump;
print Data::Dumper->new([[$shared, $shared]])->Deepcopy(1)->Indent(0)->Dump, "\n";
print Data::Dumper->new([[$cycle]])->Seen({ "*known" => $cycle })->Indent(0)->Dump, "\n";
eval { Data::Dumper->new([[[[1]]]])->Maxrecurse(2)->Dump };
print $@ =~ s/ at .*//sr, "\n";
