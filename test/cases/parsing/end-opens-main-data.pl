# `__END__` opens main::DATA, whichever package comes last.
print "main: ", <DATA>;
print "Other: ", defined fileno(Other::DATA) ? "open" : "closed", "\n";

package Other;
__END__
a line of data
