# 100,000 rows into a SQLite file and out again, in the three usual ways to fetch.
# needs: libdbd-sqlite3-perl
use strict;
use warnings;
use DBI;

my $file = "bench-$$.db";
END { unlink $file }
my $dbh = DBI->connect("dbi:SQLite:dbname=$file", "", "", { RaiseError => 1, sqlite_unicode => 1 });
$dbh->do($_) for "PRAGMA synchronous = OFF", "CREATE TABLE sale (id INTEGER PRIMARY KEY, customer TEXT, region TEXT, amount REAL, note TEXT)";

my $insert = $dbh->prepare("INSERT INTO sale VALUES (?, ?, ?, ?, ?)");
$dbh->begin_work;
$insert->execute($_, "customer " . $_ % 997, (qw(north south east west))[$_ % 4], $_ % 1000 / 4, "order number $_, paid") for 1 .. 100_000;
$dbh->commit;
$dbh->do("CREATE INDEX by_customer ON sale (customer)");

my ($total, %by_region) = 0;
my $select = $dbh->prepare("SELECT * FROM sale");
$select->execute;
while (my $row = $select->fetchrow_arrayref) { $total += $row->[3] }
$select->execute;
while (my $row = $select->fetchrow_hashref) { $by_region{ $row->{region} } += length $row->{note} }
my $all = $dbh->selectall_arrayref("SELECT * FROM sale ORDER BY customer, amount");

my $look_up = $dbh->prepare("SELECT amount FROM sale WHERE id = ?");
$total += $dbh->selectrow_array($look_up, undef, $_ * 5) for 1 .. 20_000;
print join(" ", $total, scalar @$all, map "$_=$by_region{$_}", sort keys %by_region), "\n";
