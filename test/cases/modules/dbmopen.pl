# dbmopen keeps a hash in files, over as many pages as it takes.
use strict;
BEGIN { @AnyDBM_File::ISA = 'SDBM_File' }
print dbmopen(my %absent, "absent", undef) ? "opened\n" : "absent\n";
dbmopen my %stock, "stock", 0644 or die $!;
$stock{"item $_"} = $_ x 20 for 1 .. 300;
delete $stock{"item 7"};
dbmclose %stock;
dbmopen my %again, "stock", undef or die $!;
print scalar(keys %again), " $again{'item 12'} ", exists $again{"item 7"} ? "kept" : "deleted", "\n";
print join(",", (keys %again)[0 .. 3]), "\n";
