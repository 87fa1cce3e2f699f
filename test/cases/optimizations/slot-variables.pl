# A variable that has no cell yet is still an alias when it is passed, and owns what it holds.
use strict; use warnings;
use Scalar::Util qw(weaken);
use List::Util qw(first);
package Noisy { sub new { bless [$_[1]] } sub DESTROY { print "[$_[0][0] gone]" } }
sub set { $_[0] = $_[1] }
sub clear_all { for (@_) { undef $_; print "cleared " } }
sub refer { \$_[0] }
sub pass_on { set(shift, "passed") }
sub set_and_die { $_[0] = "set"; die "oops\n" }
sub in_block { first { $_[0] = "block" } 1 }
sub same { \$_[0] == \$_[1] ? "same" : "distinct" }
sub chosen :lvalue { $_[0] }
sub run {
    my $x = 1;
    set($x, 2);
    my $kept = refer($x);
    $x = 3;
    print "$x $$kept\n";
    my ($y, $z, $w, $v) = (1) x 4;
    pass_on($y);
    eval { set_and_die($z) };
    in_block($w);
    set(chosen($v), "through");
    print "$y $z $w $v\n";
    my $twice = 1;
    print same($twice, $twice), "\n";
    my $late = 1;
    print $late + set($late, 10), "\n";
    my $first = Noisy->new("shared");
    my $second = $first;
    my $third = Noisy->new("third");
    clear_all($first, $second);
    print defined $first || defined $second ? "kept\n" : "\n";
    my $strong = Noisy->new("weak");
    my $weak = $strong;
    weaken($weak);
    $strong = 0;
    print defined $weak ? "kept\n" : "\n";
    my $missing;
    my $found = $missing->{key};
    print ref $missing, "\n";
    my $last = Noisy->new("last");
    set_and_die($third);
}
eval { run() };
print " $@";
