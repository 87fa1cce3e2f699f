# Handles that open2 is given by name belong to its caller's package.
package Filter;
use IPC::Open2;
my $pid = open2('FROM', 'TO', 'cat');
print TO "there and back\n";
close TO;
print scalar <FROM>;
waitpid $pid, 0;
