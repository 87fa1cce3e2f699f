$SIG{__WARN__} = sub { };
my $name = "Nowhere::thing";
print join(",", map { 0 + $_ } defined &$name, defined $$name, defined *$name, exists &$name, exists $::{"Nowhere::"}), "\n";
*alias = *Other::original;
print *alias, " ", *alias{NAME}, "\n";

sub Reader::getline { "method\n" }
print Reader->getline;
eval 'open Reader, "<", \"handle\n"';
print Reader->getline;
print *STDOUT{IO}->isa("IO::Handle") ? "inherits\n" : "does not inherit\n";

sub Base::describe { shift; "@_" }
my @call = ("Base", "first");
my $described = describe{@call}"second";
print "$described\n";

sub Old::hello { "hello" }
*{"New::"} = *{"Old::"};
delete $::{"Old::"};
@Child::ISA = "New";
print Child->hello, "\n";

sub Guard::DESTROY { print "unwinding from $@" }
eval { my $guard = bless [], "Guard"; die "trouble\n" };

sub once { scalar "a" =~ m?a? }
print join(",", map { 0 + $_ } once(), once(), reset, once()), "\n";
