# Perl's FindBin and IO::Handle load File::Basename and Symbol, and programs count on it.
use strict; use warnings;
use FindBin;
use IO::Handle;
print File::Basename::basename("/srv/report.csv", ".csv"), " ", ref Symbol::gensym(), "\n";
eval { Symbol::absent() };
print $@;
