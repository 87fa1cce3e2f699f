# Patterns that take hours to fail can be left through an alarm.
use Time::HiRes "alarm";
$SIG{ALRM} = sub { die "timeout\n" };
for my $pattern (qr/^(?:a|aa){1,90}[bc]/, qr/\w*\w*\w*\w*\w*\w*\w*\w*\w*[!?]/) {
    eval { alarm 0.1; ("a" x 80) =~ $pattern; alarm 0 };
    print $@ || "finished\n";
}
