# Stands in for Module::Build::Tiny, whose layout is the installer's usual one.
package Module::Build::Tiny;
use strict;
use warnings;
use Exporter 'import';
use Pl2js::Report ();

our $VERSION = '0.052';
our @EXPORT  = qw(Build_PL);

sub Build_PL {
    open my $meta, '<', 'META.json' or return Pl2js::Report::report({});
    # Conditions on prerequisites are for the real one to work out.
    Pl2js::Report::report({}) unless grep { /"x_dynamic_prereqs"/ } <$meta>;
}

1;
