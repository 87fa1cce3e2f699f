use strict;
use warnings;
use Cwd qw(abs_path getcwd);
use Fcntl qw(:DEFAULT :mode);
use File::Glob qw(bsd_glob GLOB_MARK);
use File::Spec;

my $root = File::Spec->tmpdir . "/files-and-directories-$$";
mkdir $root or die $!;
chdir $root or die $!;
mkdir 'sub' or die $!;
mkdir 'sub' or print "$!\n";
for my $name ('b.txt', 'A.txt', 'c d.bin', '.hidden', "sub/\xe9") {
    sysopen my $out, $name, O_WRONLY | O_CREAT | O_EXCL, 0600 or die $!;
    syswrite $out, $name =~ /bin/ ? "\0\1" : "text\n";
}
symlink 'sub', 'link' or die $!;

print join('|', glob $_), "\n" for '*', '*.txt sub/*', '"c d*"', '{x,y}{1,2}', '[!a-z]*', '.h*', 'none*';
print join('|', bsd_glob('[sc]*', GLOB_MARK)), "\n";
while (my $name = <*.txt>) { print "$name\n" }

printf "%s: %s\n", $_, join ' ', map { $_ // 'undef' } -f, -d, -l, -T, -B for 'b.txt', 'c d.bin', 'link', 'none';
utime 1000, 2000, 'b.txt';
chmod 0640, 'b.txt';
my @status = stat 'b.txt';
printf "%o %d %d %d %d\n", S_IMODE($status[2]), @status[7 .. 9], -s -f _;
truncate 'b.txt', 2;
print -s 'b.txt', ' ', readlink('link'), ' ', File::Spec->abs2rel(abs_path('link/new'), getcwd()), "\n";

opendir my $directory, '.' or die $!;
print join('|', sort readdir $directory), "\n";
rmdir 'sub' or print "$!\n";
print unlink(glob('* .h* sub/*')), "\n";
rmdir 'sub';
chdir '/';
print rmdir($root), "\n";
