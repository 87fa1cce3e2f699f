# A destructor may save its object, but not once the program has ended.
$PERL -e 'sub DESTROY { print "destroyed\n"; $saved = $_[0] } $| = 1; bless []; print "end\n"' 2>&1
exit 0
