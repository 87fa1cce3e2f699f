use feature 'defer';
no warnings;

sub v5 { die "called" }
print eval { require v5; 1 } ? "a version\n" : $@;

eval { goto INSIDE; defer { INSIDE: print "reached\n" } };
print $@;

# Generated code nests far deeper than people do.
my ($choice, $list) = ('"none"', '0');
$choice = "(\$n == $_ ? 'is $_' : $choice)" for 1 .. 3000;
$list = "($_, $list)" for 1 .. 3000;
for my $n (1, 2999, 0) { print eval($choice) // $@, "\n" }
my @items = eval $list;
print "@items[0, 1, -1] of ", scalar @items, "\n";

{
    package DB;
    sub Tied::TIEARRAY { bless [], shift }
    sub Tied::CLEAR { }
    tie @args, 'Tied';
    eval { sub { () = caller 0 }->(1) };
    print $@;
}

{
    use overload;
    BEGIN { overload::constant(float => sub { "float $_[0]" }, binary => sub { "binary $_[0]" }) }
    print 0x1.8p1, ", ", 0x18, "\n";
}

BEGIN {
    print join(' ', (caller)[1, 2]), "\n";
#line 700 "elsewhere"
}
