echo 'package Quiet; use v5.38; sub hi { "hi" } 0;' >Quiet.pm
echo 'package Old; use v5.38; no feature "module_true"; 0;' >Old.pm
echo 'use v5.40; +{ from => "do" }' >settings.pl
echo 'use v5.40; use experimental "class"; class Base { field $n :param :reader; }' >Base.pm
cat >main.pl <<'PERL'
use feature 'class';
no warnings;
class Heir :isa(Base) { }
print Heir->new(n => 3)->n, "\n";
${^HOOK}{require__before} = sub { $_[0] =~ s/^Alias/Quiet/; print "before $_[0]\n"; sub { print "then $_[0]\n" } };
${^HOOK}{require__after} = sub { print "after $_[0]\n" };
my $result = do { require Alias };
print $result, Quiet::hi(), "\n";
{ local %{^HOOK}; eval { require Old } or print $@ =~ s/ at .*//sr, "\n" }
my $settings = do "./settings.pl";
print $settings->{from}, "\n";
PERL
for run in cold warm; do $PERL -I. main.pl; done
