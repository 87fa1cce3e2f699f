// A program for each difference that docs/compatibility.md lists, with what perl and pl2js print.
export const DIFFERENCES = {
  "Hash order": {
    program: String.raw`my %h = map { $_ => 1 } 1 .. 50; print join(",", keys %h) eq join(",", 1 .. 50) ? "as added" : "mixed"`,
    perl: "mixed",
    ours: "as added",
  },
  "ASCII keys": {
    program: String.raw`utf8::upgrade(my $k = "key"); my %h = ($k => 1); print utf8::is_utf8((keys %h)[0]) ? "flagged" : "plain"`,
    perl: "flagged",
    ours: "plain",
  },
  "Numeric memory": {
    program: String.raw`my ($n, $m) = ("12", "6"); my $text = sprintf "%d", $n; print $n & $m`,
    perl: "4",
    ours: "0",
  },
  Addresses: {
    program: String.raw`my %seen; $seen{ 0 + [] }++ for 1 .. 9; print keys %seen == 9 ? "new" : "reused"`,
    perl: "reused",
    ours: "new",
  },
  "Whole floats": {
    program: String.raw`use Data::Dumper; $Data::Dumper::Terse = 1; $Data::Dumper::Indent = 0; print Dumper(1e3)`,
    perl: "'1000'",
    ours: "1000",
  },
  "Negative zero": {
    program: String.raw`my $z = 0.0 * 1.5; printf "%g", -$z`,
    perl: "-0",
    ours: "0",
  },
  "Large floats": {
    program: String.raw`my $v = 1e15; my $same = $v == 1; print $v`,
    perl: "1000000000000000",
    ours: "1e+15",
  },
  "Last digits": {
    program: String.raw`use POSIX; printf "%.17g", POSIX::erf(0.3)`,
    perl: "0.32862675945912739",
    ours: "0.32862675945912745",
  },
  "Malformed text": {
    program: String.raw`open my $f, "<:utf8", \"\xe9x"; print utf8::valid(scalar <$f>) || 0`,
    perl: "0",
    ours: "1",
  },
  "Package names": {
    program: String.raw`@{"main::X::ISA"} = (); print ref bless [], "X"`,
    perl: "main::X",
    ours: "X",
  },
  Stashes: {
    program: String.raw`use constant X => 1; print ref \$::{X}`,
    perl: "REF",
    ours: "GLOB",
  },
  "Late destructors": {
    program: String.raw`sub DESTROY { print "d" } { my $x = bless []; sub f { $x } } undef &f; print "e"`,
    perl: "de",
    ours: "ed",
  },
  "Unnamed operands": {
    program: String.raw`use warnings; $SIG{__WARN__} = sub { print $_[0] =~ /(\$\w)/ ? $1 : "?" }; my ($x, $y); my $z = ($x + 1) * ($y + 1)`,
    perl: "$x$y",
    ours: "??",
  },
  "Second fetches": {
    program: String.raw`sub TIESCALAR { bless [] } sub FETCH { ++$n } tie my $t, "main"; my $v = $t || 1; print $n`,
    perl: "2",
    ours: "1",
  },
  "Overloaded constants": {
    program: String.raw`use bigint; my $f = sub { 7 / 2 }; require Math::BigFloat; Math::BigInt->upgrade("Math::BigFloat"); print $f->()`,
    perl: "3",
    ours: "3.5",
  },
  "Looping over `$/`": {
    program: String.raw`open F, "<", \"x:y"; for $/ (":") { print scalar <F> }`,
    perl: "x:y",
    ours: "x:",
  },
  "Temporaries of a return": {
    program: String.raw`sub DESTROY { print "gone " } sub name { "name " } sub get { (bless [])->name } print get()`,
    perl: "name gone ",
    ours: "gone name ",
  },
  "`do` block": {
    program: String.raw`sub DESTROY { print "gone " } print do { my $n = 1; (bless []) ? "value " : 0 }`,
    perl: "gone value ",
    ours: "value gone ",
  },
  "Last temporaries": {
    program: String.raw`sub DESTROY { print "d" } sub make { bless [] } my $n = 0; while (!$n++) { make()->can("x") } continue { print "c" }`,
    perl: "cd",
    ours: "dc",
  },
  "Constant closures": {
    program: String.raw`print eval { my $v = 1; my $c = sub () { $v }; $v++; "made" } // "refused"`,
    perl: "refused",
    ours: "made",
  },
  "Freed items": {
    program: String.raw`my @a = (1, 2); print eval { @a = () for (1, @a); "done" } // "died"`,
    perl: "died",
    ours: "done",
  },
  "Deleted packages": {
    program: String.raw`sub f { package P; bless [] } delete $::{"P::"}; print eval { f(); "made" } // "died"`,
    perl: "died",
    ours: "made",
  },
  "Other warnings": {
    program: String.raw`use warnings; my $n = 0; $SIG{__WARN__} = sub { $n++ }; my $x; $x = $_ + "a" for 1 .. 3; print $n`,
    perl: "1",
    ours: "3",
  },
  Overloads: {
    program: String.raw`package O; use overload "+" => sub { $_[1] = 9; 1 }; my ($o, $n) = (bless([]), 1); my $r = $o + $n; print $n`,
    perl: "9",
    ours: "1",
  },
  "Syntax errors": {
    program: String.raw`eval 'my $x = ; my $y = 1; my $z = 2; my $w = ;'; print scalar(() = $@ =~ /syntax error/g)`,
    perl: "2",
    ours: "1",
  },
  "Used only once": {
    program: String.raw`use warnings; BEGIN { $SIG{__WARN__} = sub { print "warned" } } use List::Util; $List::Util::nothing = 1; print "."`,
    perl: "warned.",
    ours: ".",
  },
  Attributes: {
    program: String.raw`sub MODIFY_CODE_ATTRIBUTES { print "handler "; () } print "start "; my $f = sub : Tag { 1 }`,
    perl: "handler start ",
    ours: "start handler ",
  },
  "Source filters": {
    program: String.raw`BEGIN { open F, ">F.pm"; print F 'package F; use Filter::Util::Call; sub import { filter_add(sub { my $s = filter_read; s/SEEN/$::n/; $s }) } 1'; close F; open F, ">g.pl"; print F "use F;\nBEGIN { \$::n = 2 }\nprint SEEN;\n"; close F; push @INC, "." } $::n = 1; do "g.pl"`,
    perl: "2",
    ours: "1",
  },
  "Negative lookaheads": {
    program: String.raw`"ab" =~ /^(?!(a)c)/; print $1 // "undef"`,
    perl: "a",
    ours: "undef",
  },
  "Code blocks": {
    program: String.raw`"aaab" =~ /a+(?{$n++})b(?:c|d)/; print $n + 0`,
    perl: "0",
    ours: "6",
  },
  "Real-time signals": {
    program: String.raw`$| = 1; $SIG{RTMIN} = sub { print "got" }; system "kill -34 $$"; select undef, undef, undef, 0.2`,
    perl: "got",
    ours: "",
  },
  "Ignored signals": {
    program: String.raw`$SIG{HUP} = "IGNORE"; system $^X, "-e", q{print $SIG{HUP} // "default"}`,
    perl: "IGNORE",
    ours: "default",
  },
  "Writable handles": {
    program: String.raw`use Fcntl; pipe R, W; fcntl W, F_SETFL, O_NONBLOCK; 1 while syswrite W, "x" x 4096; vec($w, fileno W, 1) = 1; print scalar select undef, $w, undef, 0`,
    perl: "0",
    ours: "1",
  },
  "Renamed folders": {
    program: String.raw`sub f { f() if 0 } mkdir "a"; chdir "." for 1 .. 101; chdir "a"; rename "../a", "../b"; print open(F, ">x") ? "ok" : "lost"`,
    perl: "ok",
    ours: "lost",
  },
  "File times": {
    program: String.raw`use Time::HiRes qw(utime stat); open F, ">f"; utime 1.111111111, 1.111111111, "f"; print +(stat "f")[9]`,
    perl: "1.111111111",
    ours: "1.111111",
    isOnlyOnNode20: true,
  },
  "`min` and `max`": {
    program: String.raw`use List::Util "max"; my @a = (1, 2); $_++ for max @a; print "@a"`,
    perl: "1 3",
    ours: "1 2",
  },
  "Unicode::Normalize": {
    program: String.raw`use Unicode::Normalize; printf "%vx", NFKD("\x{1E030}")`,
    perl: "1e030",
    ours: "430",
  },
  B: {
    program: String.raw`use B; print B::svref_2object(sub { 1 })->START->line`,
    perl: "1",
    ours: "0",
  },
  "Hash::Util": {
    program: String.raw`use Hash::Util; my %h = map { $_ => 1 } 1 .. 200; print Hash::Util::used_buckets(%h) == 200 ? "one each" : "shared"`,
    perl: "shared",
    ours: "one each",
  },
  Storable: {
    program: String.raw`use Storable "dclone"; sub TIEHASH { bless [] } sub FETCH { ++$n } tie my %h, "main"; my $copy = dclone [\$h{a}]; print $n + 0`,
    perl: "0",
    ours: "1",
  },
  Compression: {
    program: String.raw`use Compress::Zlib; print length compress("x" x 200000, 0)`,
    perl: "200026",
    ours: "200031",
  },
};
