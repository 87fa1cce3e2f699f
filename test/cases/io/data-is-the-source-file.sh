cat > locked.pl <<'END'
use Fcntl ":flock";
print fileno DATA > 2 ? "has a descriptor\n" : "has none\n", -s DATA == -s $0 ? "has its size\n" : "has not\n";
print flock(DATA, LOCK_EX | LOCK_NB) ? "locked\n" : "$!\n";
$| = 1;
open STDIN, "<&", \*DATA or die $!;
system "cat";
__DATA__
for the child
END
$PERL locked.pl
