# Reports the packages in the given files of the current folder, with their versions.
use strict;
use warnings;
use Module::Metadata ();
use Pl2js::Report ();

my %versions;
for my $file (@ARGV) {
    my $module = $file =~ s{\.pm\z}{}r =~ s{/}{::}gr;
    my $found = eval { Module::Metadata->new_from_file($file) };
    $versions{$module} = $found && $found->version($module) // 'undef';
    # A file may add to the packages of other distributions, which it does not thereby provide.
    for my $inner (grep { /^\Q$module\E::/ } $found ? $found->packages_inside : ()) {
        $versions{$inner} //= $found->version($inner) // 'undef';
    }
}
Pl2js::Report::report(\%versions);
