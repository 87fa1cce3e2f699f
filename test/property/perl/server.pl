# Runs the file that it is given once for each byte of input, and ends each run's output with a NUL.
my $file = shift;
$| = 1;
while (sysread STDIN, my $request, 1) {
    {
        local ($_, $@, @_, $SIG{__WARN__}, $SIG{__DIE__});
        do $file;
        print STDERR $@;
        Probe::retire() if defined &Probe::retire;
    }
    print "\0";
}
