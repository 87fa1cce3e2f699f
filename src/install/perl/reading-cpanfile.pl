# Runs a cpanfile, which is Perl, and reports what it asks for.
sub evaluate { eval $_[0] }    # Above `use strict` and the variables, so that it sees neither.

use strict;
use warnings;
use Pl2js::Report ();

my (@entries, @mirrors, @features);
our $phase = 'runtime';
our $feature;

sub add {
    my ($relation, $module, @options) = @_;
    my $range = @options % 2 ? shift @options : 0;
    my $line = (caller 1)[2];
    push @entries, {
        options  => {@options},
        module   => $module // '',
        range    => $range || 0,
        relation => $relation,
        phase    => $phase,
        feature  => $feature,
        line     => $line,
    };
}

package Cpanfile {
    sub requires   { main::add(requires   => @_) }
    sub recommends { main::add(recommends => @_) }
    sub suggests   { main::add(suggests   => @_) }
    sub conflicts  { main::add(conflicts  => @_) }

    sub configure_requires { local $phase = 'configure'; main::add(requires => @_) }
    sub build_requires     { local $phase = 'build';     main::add(requires => @_) }
    sub test_requires      { local $phase = 'test';      main::add(requires => @_) }
    sub author_requires    { local $phase = 'develop';   main::add(requires => @_) }

    sub on      { local $phase = $_[0]; $_[1]->() }
    sub feature { local $feature = $_[0]; push @features, $feature; $_[-1]->() }
    sub mirror  { push @mirrors, @_ }
}

open my $file, '<:raw', 'cpanfile' or die "Cannot read cpanfile: $!\n";
my $code = do { local $/; <$file> };
$code =~ s/^\xef\xbb\xbf//;
evaluate("package Cpanfile;\n#line 1 cpanfile\n$code");
die $@ if $@;
Pl2js::Report::report({ entries => \@entries, mirrors => \@mirrors, features => \@features });
