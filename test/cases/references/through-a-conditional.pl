# `?:` chooses a variable, which is then vivified, referred to, localized, undefined or opened.
use strict;
use warnings;
my ($yes, $no) = (1, 0);
my ($first, $second, %hash);
push @{ $no ? $first : $second }, 1;
($yes ? $hash{inner} : $first)->{key} = 2;
print defined $first ? "made" : "untouched", " @$second $hash{inner}{key}\n";

our (@left, @right) = (1, 2);
print ref \($yes ? @left : @right), "\n";
{
    local ($no ? @left : @right) = (3, 4);
    print "@left | @right\n";
}
undef($yes ? @left : @right);
print scalar(@left), " ", scalar(@right), "\n";

open $no ? $second : $first, "<", \"line\n" or die;
print scalar <$first>;

eval 'local my $lexical';
print $@ =~ /^(.*?) at /, "\n";
