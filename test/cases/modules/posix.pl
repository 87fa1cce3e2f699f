use strict;
use warnings;
use POSIX qw(:DEFAULT :math_h_c99);

print join(" ", floor(-1.5), ceil(1.2), fmod(-7, 3), round(2.5), rint(2.5), lround(-2.5), trunc(-2.7)), "\n";
print join(" ", frexp(48), ldexp(3, 4), modf(-2.25), remainder(7, 2), copysign(3, -1), fma(0.1, 10, -1)), "\n";
printf "%.12g\n", $_ for erf(0.5), erfc(3), tgamma(4.5), lgamma(200), j0(2), j1(-7), jn(3, 10), y0(2), y1(0.5), yn(2, 30);
print join(" ", strtol("0x1fz", 0), strtol("777", 8), strtod("1e3x"), strtoul("-1")), "\n";
print join(" ", INT_MAX, LONG_MIN, DBL_EPSILON, EDOM, SIGTERM, O_CREAT, WEXITSTATUS(512), WIFSIGNALED(9)), "\n";

$ENV{TZ} = "EST5EDT,M3.2.0,M11.1.0";
tzset();
print strftime("%a %b %e %H:%M:%S %Z %z %Y|%j %U %W %V %G %u|%-d %_m %^B %10A %I%p %s %D %%\n", 5, 4, 15, $_, 6, 121) for 4, 185;
print join(" ", mktime(0, 30, 2, 14, 2, 121), mktime(0, 0, 12, 1, 0, 121, 0, 0, 1), tzname()), "\n";
print asctime(1, 2, 3, 4, 5, 106, 2), ctime(86400);

my ($reading, $writing) = POSIX::pipe();
POSIX::write($writing, "hello", 4);
my $count = POSIX::read($reading, my $buffer, 10);
print "$count $buffer ", POSIX::close($reading), "\n";

sigaction(SIGUSR1, POSIX::SigAction->new(sub { print "handled\n" }));
sigprocmask(SIG_BLOCK, POSIX::SigSet->new(SIGUSR1));
kill USR1 => $$;
print "blocked\n";
sigprocmask(SIG_UNBLOCK, POSIX::SigSet->new(SIGUSR1));

print setlocale(LC_ALL, "C"), " ", strerror(ENOENT), "\n";
for my $mistake (sub { POSIX::floor(1, 2) }, sub { POSIX::atoi("1") }) {
    eval { $mistake->() };
    print $@ =~ s/ at .*//sr, "\n";
}

my @ends = POSIX::pipe();
open my $reader, "<&=", $ends[0] or die;
open my $writer, ">&=", $ends[1] or die;
print $writer "closing the handle closes the descriptor\n";
close $writer;
print <$reader>;
