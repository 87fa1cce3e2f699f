# Reports the version of each module of Perl's own library, and of the built-in modules named.
use strict;
use warnings;
use Module::CoreList ();
use Pl2js::Report ();

my $core = Module::CoreList->find_version($]);
my %versions = map { $_ => $core->{$_} // 'undef' } keys %$core;
for my $module (grep { !exists $versions{$_} } @ARGV) {
    require($module =~ s{::}{/}gr . '.pm');
    $versions{$module} = $module->VERSION // 'undef';
}
Pl2js::Report::report(\%versions);
