# What perlport and perlwin32 say of Perl on Windows. It is run in an empty folder on drive C.
use strict; use warnings;
use Test::More;
use Config; use Cwd qw(getcwd abs_path); use Errno; use Fcntl; use FindBin;
use File::Basename; use File::Copy; use File::Find; use File::Path qw(make_path remove_tree);
use File::Spec::Functions qw(:ALL); use File::Temp qw(tempfile tempdir);

if (@ARGV) { print map "<$_>", @ARGV[1 .. $#ARGV]; exit $ARGV[0] }

sub spew { open my $file, '>', $_[0] or die "$_[0]: $!"; print $file $_[1] // ''; close $file or die $! }
sub slurp { open my $file, '<' . ($_[1] // ''), $_[0] or die "$_[0]: $!"; local $/; scalar <$file> }
my $here = getcwd;

subtest 'the system' => sub {
    is $^O, 'MSWin32';
    is $Config{path_sep}, ';';
    is Errno::ENOTEMPTY, 41;
    $! = 41;
    ok $!{ENOTEMPTY};
    is $ENV{Path}, $ENV{PATH};
    local $ENV{mixedCase} = 'é';
    ok grep $_ eq 'MIXEDCASE', keys %ENV;
    is `$^X -e "print \$ENV{MixedCASE}"`, 'é';
    ok exists $SIG{BREAK} && !exists $SIG{USR1};
    eval { getpwuid 0 };
    like $@, qr/^The getpwuid function is unimplemented/;
};

subtest 'paths' => sub {
    like $here, qr{^C:/[^\\]+$};
    like $FindBin::Bin, qr{^[A-Z]:/[^\\]+$};
    is catfile('c:/a', '..', 'b c', 'd.txt'), 'C:\b c\d.txt';
    is rel2abs('x'), canonpath("$here/x");
    is abs2rel('\\\\host\share\a\b', '//host/share/A'), 'b';
    is basename('C:\a\b.txt'), 'b.txt';
    make_path 'dir é\deep';
    is abs_path('dir é\deep\..'), "$here/dir é";
    is abs_path('\\'), 'C:/';
    is Win32::GetFullPathName('dir é/../y'), catfile($here, 'y');
    is Win32::GetCwd(), canonpath($here);
    ok -d '\\\\?\\' . canonpath($here), 'a path with two leading backslashes';
    spew 'dir é\Mod.pl', '__FILE__';
    is require(catfile $here, 'dir é', 'Mod.pl'), catfile($here, 'dir é', 'Mod.pl');
    is do('.\dir é\Mod.pl'), '.\dir é\Mod.pl';
    spew "dir é/$_" for qw(日本.txt B.TXT run.bat);
    is_deeply [glob '"dir é\*.txt"'], ['dir é\日本.txt', 'dir é\B.TXT'];
    is_deeply [glob qq{"$here/d*/m*"}], ["$here/dir é/Mod.pl"];
    ok -x 'dir é/run.bat' && !-x 'dir é/B.TXT';
    chmod 0444, 'dir é/B.TXT';
    ok !-w 'dir é/B.TXT';
    ok !rmdir('dir é') && $!{ENOTEMPTY};
    remove_tree 'dir é';
    ok !-e 'dir é';
};

subtest 'text mode' => sub {
    spew 'text', "a\nb\n";
    is slurp('text', ':raw'), "a\r\nb\r\n";
    is slurp('text'), "a\nb\n";
    is slurp('text', ':encoding(UTF-8)'), "a\nb\n";
    open my $file, '<', 'text' or die $!;
    is_deeply [PerlIO::get_layers($file)], [qw(unix crlf)];
    <$file>;
    is tell $file, 3;
    binmode $file;
    is scalar <$file>, "b\r\n";
    close $file;
    { local ($^I, @ARGV) = ('.bak', 'text'); print uc while <> }
    is slurp('text', ':raw'), "A\r\nB\r\n";
    open $file, '>', \my $memory or die $!;
    print $file "\n";
    is $memory, "\n";
    spew $_, 'lost' for 'NUL', devnull, '/dev/null';
    is slurp('nul'), '';
    is_deeply [glob 'n*'], [];
};

subtest 'commands' => sub {
    is `echo one& echo two`, "one\ntwo\n";
    is system('echo saved> "a file"'), 0;
    is slurp('a file'), "saved\n";
    is system('exit 3') >> 8, 3;
    my @words = ('a b', 'say "hi"', 'end\\', '', '%PATH%', 'x&y|z', 'é日本');
    open my $child, '-|', $^X, $0, 4, @words or die $!;
    is scalar <$child>, join '', map "<$_>", @words;
    close $child;
    is $? >> 8, 4;
    is `"$^X" "$0" 0 "a b" 2>&1`, '<a b>';
    open $child, qq{| $^X -pe "\$_ = uc" > shouted} or die $!;
    print $child "quiet\n";
    ok close $child;
    is slurp('shouted', ':raw'), "QUIET\r\n";
    spew 'tool.bat', "\@echo %~1-%2\n";
    is `tool a b`, "a-b\n";
    open $child, '-|', 'tool', 'a b', 'c' or die $!;
    is scalar <$child>, "a b-c\n";
    { no warnings 'exec'; is system('no-such-program', 'x'), -1 }
    my $pid = system 1, $^X, '-e', 'exit 5';
    is waitpid($pid, 0), $pid;
    is $? >> 8, 5;
};

subtest 'core modules' => sub {
    spew 'from', "data\n";
    utime 1e9, 1e9, 'from';
    ok copy('from', 'to é');
    is +(stat 'to é')[9], 1e9;
    ok move('to é', 'moved');
    is slurp('moved'), "data\n";
    my ($file, $name) = tempfile(DIR => tempdir(CLEANUP => 1));
    ok file_name_is_absolute($name) && -f $name;
    close $file;
    make_path map "tree/$_/inner", 1 .. 110;
    my $count = 0;
    find sub { $count++ if -d }, catdir($here, 'tree');
    is $count, 221;
    is getcwd, $here;
};

subtest 'sockets are not in text mode' => sub {
    require IO::Socket::INET;
    my $server = IO::Socket::INET->new(LocalAddr => '127.0.0.1', Listen => 1) or die $@;
    my $client = IO::Socket::INET->new(PeerAddr => '127.0.0.1', PeerPort => $server->sockport) or die $@;
    print $client "a\r\nb\n";
    close $client;
    is join('', readline $server->accept), "a\r\nb\n";
};

done_testing;
