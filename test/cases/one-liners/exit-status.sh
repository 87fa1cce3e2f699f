# The status comes from exit, from $! or $? at a die, and from what END leaves in $?.
try() { $PERL "$@" 2>&1; echo "status $?"; }
try -e 'exit 3'
try -e 'die "plain\n"'
try -e '$! = 5; die "errno\n"'
try -e '$? = 7 << 8; $! = 0; die "child\n"'
try -e '$? = 512'
try -le 'END { print $?; $? = 9 } exit 4'
try -le 'END { print "first" } END { $! = 0; die "late\n" }'
try -le 'END { print "first" } END { exit 6 }'
try -le 'END { print "ends" } CHECK { print "checks" } INIT { print "inits" } BEGIN { exit 2 }'
try -le 'END { print "ends" } CHECK { print "checks" } INIT { print "inits" }' -c
try -e 'package E; use overload q("") => sub { "an object\n" }; $! = 0; die bless []'
