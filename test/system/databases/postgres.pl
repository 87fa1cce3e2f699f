use strict;
use warnings;
use DBI qw(:sql_types);
use DBD::Pg qw(:pg_types :async);
use FindBin;
use lib $FindBin::Bin;
use Show;

my ($folder) = @ARGV;
sub log_in {
    my ($source, $user, $password) = @_;
    return DBI->connect("dbi:Pg:host=$folder;$source", $user // "owner", $password, { RaiseError => 1, PrintError => 0 });
}
sub refusal { eval { log_in(@_) }; return $DBI::err, $DBI::state, $DBI::errstr =~ s/\Q$folder\E/FOLDER/r }

my $dbh = log_in("dbname=postgres");
$dbh->do("CREATE TEMP TABLE item (id serial PRIMARY KEY, name varchar(20) NOT NULL UNIQUE, price numeric(6, 2), data bytea, tags text[])");
my $insert = $dbh->prepare("INSERT INTO item (name, price, data, tags) VALUES (?, ?, ?, ?) -- and no ?");
$insert->bind_param(3, undef, { pg_type => PG_BYTEA });
show inserted => $insert->execute(@$_), $dbh->last_insert_id(undef, undef, "item")
  for ["t\x{e9}a \x{1f375}", 2.5, "\0\xff'\\", ['a"b', undef, "c,d", "NULL"]], ["it's", 3, "", []], ["jam", undef, undef, undef];
show rows => $dbh->selectall_arrayref("SELECT * FROM item ORDER BY id");
show types => $dbh->selectrow_array(q{SELECT true, false, 9223372036854775807, 0.1::float8, '-Infinity'::float4, '2001-02-03'::date, '{"a": 1}'::jsonb, '{{1,2},{3,4}}'::int[], ARRAY[true], ARRAY['\x00'::bytea]});
show styles => $dbh->selectrow_array('SELECT $2::int, $1::text, $2::int, $$?$$, \'{"k":1}\'::jsonb \? \'k\'', undef, "one", 2);
my $named = $dbh->prepare("SELECT :a::int + :b::int + :a::int AS Total, price, name FROM item LIMIT 1");
$named->bind_param(":a", 1, SQL_INTEGER);
$named->bind_param(":b", 10);
$named->execute;
show named => $named->fetchrow_arrayref->[0], @$named{qw(NAME TYPE pg_type PRECISION NULLABLE ParamValues ParamTypes pg_cmd_status)};
$named->finish;
show counts => map $dbh->do($_), "UPDATE item SET price = 1", "DELETE FROM item WHERE false", "SELECT 1; SELECT * FROM item";
show quotes => $dbh->quote("a'b\\c"), $dbh->quote("\0'", { pg_type => PG_BYTEA }), $dbh->quote([1, undef]), $dbh->quote(1, SQL_BOOLEAN), $dbh->quote_identifier('a"b');
$dbh->do("SET application_name = ?", undef, "x'; --");
show quoted => $dbh->selectrow_array("SHOW application_name");

attempt unique => sub { $insert->execute("jam", 1, undef, undef) };
show error => $dbh->err, $dbh->state, $dbh->pg_error_field("constraint");
attempt position => sub { $dbh->do("SELECT 1,\n  '" . "x" x 70 . "', missing, '" . "y" x 30 . "'") };
attempt values => sub { local $dbh->{ShowErrorStatement} = 1; $dbh->do("SELECT 1 / ?", undef, 0) };
attempt mixed => sub { $dbh->prepare('SELECT ?, $1') };
attempt unbound => sub { $dbh->prepare("SELECT ?")->execute };
$dbh->do("DROP TABLE IF EXISTS nothing");

$dbh->begin_work;
$dbh->do("DELETE FROM item WHERE id = 1");
$dbh->pg_savepoint("half");
attempt failing => sub { $dbh->do("SELECT 1 / 0") };
attempt aborted => sub { $dbh->do("SELECT 1") };
show ping => $dbh->ping;
$dbh->pg_rollback_to("half");
$dbh->commit;
$dbh->begin_work;
$dbh->do("DELETE FROM item");
my $object = $dbh->pg_lo_open($dbh->pg_lo_creat(-1), $dbh->{pg_INV_READ} | $dbh->{pg_INV_WRITE});
show "large object" => $dbh->pg_lo_write($object, "a\0bc", 4), $dbh->pg_lo_lseek($object, 1, 0), $dbh->pg_lo_read($object, my $piece = "", 2);
show piece => $piece;
$dbh->rollback;
show transactions => $dbh->selectcol_arrayref("SELECT id FROM item ORDER BY id"), $dbh->{AutoCommit};

$dbh->do("COPY item (name, price) FROM STDIN");
$dbh->pg_putcopydata("n\x{20ac}$_\t1\n") for 1 .. 20000;
$dbh->pg_putcopyend;
$dbh->do("COPY (SELECT name FROM item ORDER BY id DESC LIMIT 2) TO STDOUT");
my $line = "";
show copied => $line while $dbh->pg_getcopydata($line) >= 0;
show many => scalar @{ $dbh->selectall_arrayref("SELECT * FROM item") }, length $dbh->selectrow_array("SELECT repeat('x', 3000000)");

$dbh->do("LISTEN news; NOTIFY news, 'late'");
show notified => @{ $dbh->pg_notifies }[0, 2], $dbh->pg_notifies;
my $slow = $dbh->prepare("SELECT pg_sleep(?)", { pg_async => PG_ASYNC });
$slow->execute(0);
show asynchronous => $slow->pg_result, $slow->fetchall_arrayref;
attempt interrupted => sub {
    my $sth = $dbh->prepare("SELECT pg_sleep(2)");
    local $SIG{ALRM} = sub { die "too slow\n" };
    alarm 1;
    $sth->execute;
    sleep 5;
};
show after => $dbh->selectrow_array("SELECT 'usable'");

$dbh->do($_) for "SET client_min_messages = warning", "DROP DATABASE IF EXISTS old", "CREATE DATABASE old ENCODING 'LATIN1' TEMPLATE template0";
show latin => log_in("dbname=old")->selectrow_array("SELECT ?::text, chr(233), octet_length(?::text)", undef, "\xe9", "\xe9");
$dbh->do($_) for "DROP ROLE IF EXISTS guest", "CREATE ROLE guest LOGIN PASSWORD 'sesame'";
my $guest = log_in("dbname=postgres", "guest", "sesame");
show guest => $guest->selectrow_array("SELECT current_user");
show refused => refusal(@$_) for ["dbname=postgres", "guest", "wrong"], ["dbname=none"], ["port=1"], ["colour=red"];
$dbh->do("SELECT pg_terminate_backend(?, 30000)", undef, $guest->{pg_pid});
show lost => !eval { $guest->do("SELECT 1") }, $guest->ping;
$dbh->disconnect;
attempt closed => sub { $dbh->do("SELECT 1") };
