$SIG{__WARN__} = sub { print "warning: $_[0]" =~ s/ at \S+ line/ at line/gr };

package Library {
    use warnings::register qw(extra);
    sub new     { bless {} }
    sub ask     { print join(",", warnings::enabled(), warnings::enabled("void"), warnings::fatal_enabled()), "\n" }
    sub gripe   { warnings::warnif("not good") }
    sub extra   { warnings::warnif("Library::extra", "extra") }
    sub method  { warnings::warnif($_[0], "by object") }
    sub leveled { warnings::warnif_at_level("void", 0, "by level") }
}

Library::ask();
Library::gripe();
{
    use warnings;
    Library::ask();
    Library::gripe();
    Library->new->method;
    Library::leveled();
    no warnings "Library::extra";
    Library::extra();
    use warnings FATAL => "Library";
    Library::ask();
    print eval { Library::gripe(); 1 } ? "lived\n" : "died\n";
    use warnings NONFATAL => "Library", "-void";
    Library::ask();
}
for my $code ('use warnings "nonsense"', 'use strict "nonsense"', 'use feature "nonsense"', 'use feature ":5.8"', 'use v7', 'no v5.8') {
    eval $code;
    print $@ =~ s/ at .*/\n/sr;
}
{
    use feature qw(say fc);
    no feature "indirect";
    sub features { join ",", feature::features_enabled(0) }
    say features();
    use v5.16;
    say features();
    no warnings;
    use warnings qw(io), FATAL => "utf8";
    BEGIN { print unpack("H*", ${^WARNING_BITS}), "\n" }
}
