# One of several processes that use ledger.db. Row N has the number N, so a lost update shows.
use strict;
use warnings;
use DBI;

my ($action, $argument) = @ARGV;
my $dbh = DBI->connect("dbi:SQLite:ledger.db", "", "", { RaiseError => 1, PrintError => 0 });
$dbh->sqlite_busy_timeout(50_000);

sub append {
    my ($last) = $dbh->selectrow_array("SELECT last FROM counter");
    $dbh->do("INSERT INTO entry VALUES (?, randomblob(3000))", undef, $last + 1);
    $dbh->do("UPDATE counter SET last = ?", undef, $last + 1);
}

if ($action eq "create") {
    $dbh->do($_) for "PRAGMA journal_mode = $argument", "CREATE TABLE counter AS SELECT 0 AS last", "CREATE TABLE entry (number INTEGER UNIQUE, filler)";
}
elsif ($action eq "write") {
    $dbh->do($_) for "PRAGMA synchronous = OFF", "PRAGMA wal_autocheckpoint = 20";

    # All start together, and each gives the others a turn.
    open my $ready, ">", "$$.ready" or die $!;
    select undef, undef, undef, 0.01 until (() = glob "*.ready") >= $argument;
    for (1 .. 150) {
        $dbh->begin_work;
        append();
        $dbh->commit;
        die "inconsistent read\n" if $dbh->selectrow_array("SELECT last - (SELECT count(*) FROM entry) FROM counter");
        select undef, undef, undef, 0.001;
    }
}
elsif ($action eq "fork") {

    # The child closes the connection that it inherits, which must leave the parent's log alone.
    append();
    if (!fork) {
        undef $dbh;
        $dbh = DBI->connect("dbi:SQLite:ledger.db", "", "", { RaiseError => 1 });
        append();
        exit;
    }
    wait;
    append();
    kill KILL => $$;
}
elsif ($action eq "crash") {
    # With so small a cache, the unfinished transaction reaches the disk.
    $dbh->do($_) for "PRAGMA cache_size = 5", "PRAGMA wal_autocheckpoint = 0";
    $dbh->begin_work;
    append() for 1 .. 3000;
    $dbh->commit;
    $dbh->begin_work;
    $dbh->do("UPDATE entry SET number = -number, filler = randomblob(3000)");
    kill KILL => $$;
}
else {
    print join(" ", $dbh->selectrow_array("SELECT count(*), min(number), max(number) FROM entry"), $dbh->selectrow_array("PRAGMA integrity_check"));
}
