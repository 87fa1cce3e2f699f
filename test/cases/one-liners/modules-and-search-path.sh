# -I and PERL5LIB lead @INC, and -M and -m load modules before line 1.
mkdir first second
echo 'package Greet; sub import { shift; print "import(@_)\n" } sub unimport { print "no\n" } 1' > second/Greet.pm
PERL5LIB=third:fourth $PERL -Ifirst -I second -le 'print "@INC[0 .. 3]"'
$PERL -Isecond -MGreet -MGreet=a,b '-MGreet qw(c d)' -mGreet -M-Greet -le 'print "$INC{q(Greet.pm)} ", __LINE__'
PERL5OPT='-Isecond -MGreet=env' $PERL -e 1
$PERL -MAbsent -e 1 2>&1 | sed 's/(@INC contains.*)//'
latin=$(printf 'caf\351')
cp -r second "$latin"
$PERL -I "$latin" -MGreet=latin -e 1
mkdir gone
(cd gone && rmdir ../gone && $PERL -le 'sub word { "no directory" } print word')
