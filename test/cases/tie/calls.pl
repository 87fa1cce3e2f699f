# Which methods each operation calls, and with what.
package Trace {
    our $AUTOLOAD;
    sub AUTOLOAD {
        my $name = $AUTOLOAD =~ s/.*:://r;
        my $self = shift;
        print " $name(", join(",", map { $_ // "undef" } @_), ")";
        return bless [] if $name =~ /^TIE/;
        return $_[0] eq "a" ? "b" : undef if $name eq "NEXTKEY";
        return $name eq "FIRSTKEY" ? "a" : 2;
    }
}
sub step { print "\n$_[0]:" }

tie my @array, "Trace", 1;
step "assign";  @array = (5, 6);
step "element"; $array[-1] = $array[0];
step "push";    push @array, 1, 2;
step "counted"; my $size = unshift @array, 1;
step "update";  $array[1]++;
step "list";    my @copy = @array;
step "resize";  $#array = 0;
step "undef";   undef @array;
step "untie";   untie @array;

tie my %hash, "Trace";
step "assign"; %hash = (a => 1);
step "keys";   my @keys = keys %hash;
step "each";   my ($key, $value) = each %hash;
step "exists"; delete $hash{a} if exists $hash{a};
step "append"; $hash{b} .= "x";
step "untie";  untie %hash;

{
    tie my $scalar, "Trace";
    step "read";   my $sum = $scalar + $scalar;
    step "update"; $scalar *= 4;
    step "leave";
}
print "\n";
