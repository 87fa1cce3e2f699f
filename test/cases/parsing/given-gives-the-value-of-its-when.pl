use v5.10;
no warnings;
for my $n (1 .. 3) {
    my @got = do {
        given ($n) {
            when (1) { "one", "uno" }
            "two" when 2;
            "many";
        }
    };
    say "@got";
}
