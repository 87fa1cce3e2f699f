# Each line warns under its category alone, is quiet without it, and dies when it is fatal.
my %code = (
    closed        => 'open my $f, "<", $0; close $f; readline $f',
    digit         => 'oct $_ for "9"',
    exiting       => 'for (1) { sub { last }->() }',
    io            => 'print STDIN 1',
    layer         => 'binmode STDOUT, ":nothing"',
    misc          => 'my %h = (1)',
    missing       => 'my $s = sprintf "%s"',
    newline       => 'open my $f, "<", "absent\n"',
    numeric       => 'my $s = "a"; $s += 1',
    overflow      => 'hex $_ for "f" x 17',
    pack          => 'pack "C", $_ for 300',
    printf        => 'my $s = sprintf "%z"',
    qw            => 'my @a = qw(a,b)',
    recursion     => 'my $r; $r = sub { $_[0] and $r->($_[0] - 1) }; $r->(100)',
    redefine      => 'local *x = sub { 1 }; *x = sub { 2 }',
    redundant     => 'my $s = sprintf "%s", 1, 2',
    regexp        => 'my $p = "\\\\q"; "a" =~ $p',
    shadow        => 'my $x; my $x',
    signal        => 'local $SIG{NOTHING} = 1',
    substr        => 'my $s = "a"; $s = substr $s, 5',
    uninitialized => 'my $u; my $s = "$u"',
    unopened      => 'close NOTHING',
    utf8          => 'open my $f, ">", \my $b; print $f "\x{100}"',
    void          => 'my $x; $x + 1; 1',
);

for my $category (sort keys %code) {
    my @warnings;
    local $SIG{__WARN__} = sub { push @warnings, $_[0] =~ s/ at \(eval.*//sr };
    eval "no warnings; use warnings '$category'; $code{$category}; 1" or die $@;
    print "$category: @warnings";
    @warnings = ();
    eval "no warnings '$category'; $code{$category}";
    print @warnings ? ", not silenced" : ", silenced";
    print eval("no warnings; use warnings FATAL => '$category'; $code{$category}; 1") ? "\n" : ", fatal\n";
}
