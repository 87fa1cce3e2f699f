use strict;
use warnings;

my $kept = eval "\n sub { die 'kept' }";
eval "$_ + 1" for 1 .. 3;
my $later = eval "1;\n\n sub { die 'later' }";
eval "die 'passing'";
print $@ =~ s/\(eval \d+\)/(eval)/r;
for my $code ($kept, $later) {
    eval { $code->() };
    print $@ =~ s/\(eval \d+\)/(eval)/r;
}
