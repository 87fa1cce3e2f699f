# In a long subject, a pattern that starts with ^ under /m is tried line by line.
my $text = join "", map { $_ % 7 ? "  item $_: text\n" : $_ % 2 ? "\n" : "# \x{263A} $_\n" } 1 .. 60;
for my $subject ($text, $text =~ tr/\x{263A}/!/r, "$text# last") {
    for my $pattern (qr/^# (.*)/m, qr/^$/m, qr/^/m, qr/^\s*\Kitem 1\d/m, qr/^a|^ +item (5\d)/m, qr/^nothing/m) {
        my @starts;
        pos $subject = 3;
        push @starts, $-[0] while $subject =~ /$pattern/g;
        print 0 + @starts, " @starts[0, -1]\n";
    }
}
