use warnings;

package Log {
    sub PUSHED { bless {}, shift }
    sub OPEN   { my ($self, $target) = @_; $self->{lines} = $target; ref $target ? 1 : 0 }
    sub WRITE  { push @{ $_[0]{lines} }, $_[1]; length $_[1] }
    sub CLOSE  { push @{ $_[0]{lines} }, "closed"; 0 }
}

open my $log, ">>:via(Log)", \my @lines or die "open: $!";
print $log "first";
close $log;
print "@lines\n";
print open($log, ">:via(Log)", "plain") ? "opened" : "refused", -e "plain" ? ", with a file" : "", "\n";

# A sub named `do` does not make the keyword ambiguous.
sub do { 1 }
print do { "block\n" };
