# A sub's text is there while its file is being compiled, and for evals that share their code.
use B::Deparse;
sub show { print B::Deparse->new->coderef2text($_), "\n" for @_ }
sub early { 'early' }
BEGIN { print "once\n"; show \&early, sub { 'in BEGIN' } }

my @subs = map { eval "my \$n = $_; sub { \$n + $_ * \$_[0] }" } 2 .. 1100;
show @subs[ 0, 500, -1 ];
eval "sub name$_ { 'v$_' }" for 1 .. 1100;
show \&name1100;
