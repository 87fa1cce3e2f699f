use strict;
use warnings;
use DBI qw(:sql_types);
use FindBin;
use lib $FindBin::Bin;
use Show;

my ($folder) = @ARGV;
sub log_in {
    my ($source, $user, $password, %attributes) = @_;
    return DBI->connect("dbi:mysql:mysql_socket=$folder/socket;$source", $user // "root", $password, { RaiseError => 1, PrintError => 0, %attributes });
}
sub refusal { eval { log_in(@_) }; return $DBI::err, $DBI::errstr =~ s/\Q$folder\E/FOLDER/r }

my $dbh = log_in("", undef, undef, mysql_enable_utf8mb4 => 1, mysql_multi_statements => 1);
$dbh->do($_) for "DROP DATABASE IF EXISTS shop", "CREATE DATABASE shop CHARACTER SET utf8mb4", "USE shop";
$dbh->do("CREATE TABLE item (id int AUTO_INCREMENT PRIMARY KEY, name varchar(20) NOT NULL UNIQUE, price decimal(6, 2), data longblob)");
my $insert = $dbh->prepare("INSERT INTO item (name, price, data) VALUES (?, ?, ?) /* and no ? */");
show inserted => $insert->execute(@$_), $dbh->last_insert_id, $insert->{mysql_insertid}
  for ["t\x{e9}a \x{1f375}", 2.5, "\0\xff'\\\x1a\n"], ["it's", 3, ""], ["jam", undef, undef];
show rows => $dbh->selectall_arrayref("SELECT * FROM item ORDER BY id LIMIT ?", undef, 5);
show types => $dbh->selectrow_array("SELECT 18446744073709551615, -9223372036854775807, 0.1e0, DATE '2001-02-03', b'101', '?', ?, ? + 0", undef, 1, 2);
my $select = $dbh->prepare("SELECT id, name AS Label, price, data FROM item WHERE id > ?");
$select->bind_param(1, 2, SQL_INTEGER);
$select->execute;
show columns => $select->rows, @$select{qw(NAME TYPE NULLABLE PRECISION SCALE mysql_type_name mysql_is_pri_key mysql_is_num ParamValues)};
show hash => $select->fetchrow_hashref("NAME_lc"), $select->fetchrow_hashref, $select->{Active};
show counts => map $dbh->do($_), "UPDATE item SET id = id", "DELETE FROM item WHERE false";
show quotes => $dbh->quote("a'b\\c\0\"\n"), $dbh->quote(1, SQL_INTEGER), $dbh->quote(undef), $dbh->quote_identifier("a`b");
my $both = $dbh->prepare("SELECT 1 AS one; SELECT 2 AS two, 3 AS three");
$both->execute;
do { show results => [@{ $both->{NAME} }], $both->fetchall_arrayref } while $both->more_results;
show tables => [$dbh->tables(undef, "shop", "%", "TABLE")], [$dbh->primary_key(undef, "shop", "item")];

attempt unique => sub { $insert->execute("jam", 1, undef) };
show error => $insert->err, $insert->state, $dbh->{mysql_errno};
attempt values => sub { local $dbh->{ShowErrorStatement} = 1; $dbh->prepare("SELECT missing + ?")->execute(1) };
attempt unexecuted => sub { $dbh->prepare("SELECT 1")->fetch };
$dbh->do("SELECT 1 / 0");
show warnings => $dbh->{mysql_warning_count};

my $other = log_in("database=shop");
$dbh->begin_work;
$dbh->do("DELETE FROM item WHERE id = 2");
show isolated => $other->selectrow_array("SELECT count(*) FROM item");
$dbh->commit;
$dbh->begin_work;
$dbh->do("DELETE FROM item");
$dbh->rollback;
show transactions => $other->selectall_arrayref("SELECT id, name FROM item ORDER BY id"), $dbh->{AutoCommit};
$other->do("SET sql_mode = 'NO_BACKSLASH_ESCAPES'");
show "no escapes" => $other->selectrow_array("SELECT ?", undef, "\\' OR '");
my $large = "\0\xff" x 9_000_000;
show large => $dbh->selectrow_array("SELECT CAST(? AS BINARY)", undef, $large) eq $large;

$dbh->do($_) for "DROP USER IF EXISTS guest\@localhost", "CREATE USER guest\@localhost IDENTIFIED BY 'sesame'";
my $guest = log_in("", "guest", "sesame");
show guest => $guest->selectrow_array("SELECT current_user()");
show refused => refusal(@$_) for ["", "guest", "wrong"], ["database=none"], ["mysql_socket=$folder/none"];
$guest->{mysql_auto_reconnect} = 1;
$dbh->do("KILL $_->{mysql_thread_id}") for $guest, $other;
show lost => $other->ping, $guest->selectrow_array("SELECT 'again'"), $guest->{mysql_dbd_stats};
