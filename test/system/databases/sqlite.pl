use strict;
use warnings;
use DBI qw(:sql_types);
use DBD::SQLite::Constants qw(:dbd_sqlite_string_mode);
use FindBin;
use lib $FindBin::Bin;
use Show;

sub open_file { DBI->connect("dbi:SQLite:dbname=$_[0]", "", "", { RaiseError => 1, PrintError => 0, @_[1 .. $#_] }) }

my $dbh = open_file("shop.db");
$dbh->do("CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, price REAL, data BLOB)");
my $insert = $dbh->prepare("INSERT INTO item (name, price, data) VALUES (?, :price, ?)");
$insert->bind_param(3, undef, SQL_BLOB);
show inserted => $insert->execute(@$_), $dbh->last_insert_id for ["tea", 2.5, "\0\xff"], ["it's", 3, ""], ["jam", undef, undef];
show rows => $dbh->selectall_arrayref("SELECT *, typeof(data) FROM item");
show hashes => $dbh->selectall_arrayref("SELECT id, name FROM item WHERE id > ?", { Slice => {} }, 1);
show numbers => $dbh->selectrow_array("SELECT 9223372036854775807, -9007199254740993, 1e100, 0.1, ? + 1, typeof(?)", undef, 1, 2);
show "no rows" => $dbh->do("DELETE FROM item WHERE id = ?", undef, 99);
show quotes => $dbh->selectrow_array('SELECT "not a column"');

my $select = $dbh->prepare("SELECT id, name AS Label, price FROM item");
$select->execute;
$select->bind_columns(\my ($id, $label, $price));
show bound => $id, $label, $select->rows while $select->fetch;
show columns => @$select{qw(NAME NAME_lc TYPE NUM_OF_FIELDS Active)};

attempt unique => sub { $insert->execute("tea", 1, undef) };
show error => $DBI::err, $DBI::errstr, $DBI::state;
attempt count => sub { $insert->execute("tea") };
attempt syntax => sub { local $dbh->{ShowErrorStatement} = 1; $dbh->prepare("SELEC 1") };
attempt values => sub { local $insert->{ShowErrorStatement} = 1; $insert->execute(undef, 1.5, "x") };
attempt handled => sub { local $dbh->{HandleError} = sub { $_[2] = "instead"; 1 }; scalar $dbh->do("nonsense") };
attempt folder => sub { open_file("no/such/folder.db") };
open my $junk, ">", "junk.db" or die;
print $junk "not a database " x 100;
close $junk;
attempt junk => sub { open_file("junk.db")->do("CREATE TABLE t (a)") };

my $other = open_file("shop.db");
$other->sqlite_busy_timeout(10);
$dbh->begin_work;
$dbh->do("UPDATE item SET price = 0");
show isolated => $other->selectcol_arrayref("SELECT price FROM item"), $dbh->{AutoCommit};
attempt locked => sub { $other->do("DELETE FROM item") };
$dbh->rollback;
show "rolled back" => $dbh->selectcol_arrayref("SELECT price FROM item"), $dbh->{AutoCommit};
{
    my $forgotten = open_file("shop.db", AutoCommit => 0);
    $forgotten->do("DELETE FROM item");
}
show kept => $dbh->selectrow_array("SELECT count(*) FROM item");

my $text = open_file(":memory:", sqlite_string_mode => DBD_SQLITE_STRING_MODE_UNICODE_STRICT);
show characters => $text->selectrow_array("SELECT ?1, length(?1), hex(?2)", undef, "\x{20ac}\x{1f600}", "\xe9");
show bytes => $dbh->selectrow_array("SELECT ?1, hex(?2)", undef, "\x{20ac}", "\xe9");
attempt malformed => sub { $text->selectrow_array("SELECT CAST(x'ff' AS TEXT)") };

package Product { sub new { bless [1] } sub step { $_[0][0] *= $_[1] } sub finalize { $_[0][0] } }
$dbh->sqlite_create_function(twice => 1, sub { $_[0] // die "no value\n"; $_[0] x 2 });
$dbh->sqlite_create_aggregate(product => 1, "Product");
$dbh->sqlite_create_collation(backwards => sub { reverse($_[0]) cmp reverse($_[1]) });
show functions => $dbh->selectrow_array("SELECT twice('ab'), twice(1), product(id), 'abc' REGEXP 'b+' FROM item");
show collation => $dbh->selectcol_arrayref("SELECT name FROM item ORDER BY name COLLATE backwards");
attempt "function dies" => sub { $dbh->selectrow_array("SELECT twice(NULL)") };
$dbh->sqlite_update_hook(sub { show change => @_ });
$dbh->sqlite_commit_hook(sub { 1 });
attempt vetoed => sub { $dbh->do("INSERT INTO item (name) VALUES ('late')") };
$dbh->$_(undef) for qw(sqlite_update_hook sqlite_commit_hook);

my $copy = open_file("copy.db");
$copy->do($_) for "PRAGMA page_size = 1024", "CREATE TABLE old AS SELECT zeroblob(90000)";
$text->do("CREATE TABLE old AS SELECT 1");
$text->sqlite_backup_from_file("shop.db");
$text->sqlite_backup_to_dbh($copy);
show backup => map { $_->selectall_arrayref("SELECT tbl_name, (SELECT count(*) FROM item) FROM sqlite_master"), $_->selectrow_array("PRAGMA integrity_check") } $text, $copy, open_file("copy.db");

$ENV{TZ} = "EST5";
show time => $dbh->selectrow_array("SELECT datetime(0, 'unixepoch', 'localtime'), abs(unixepoch() - ?) < 60", undef, time);
$dbh->disconnect;
attempt closed => sub { $select->execute };
