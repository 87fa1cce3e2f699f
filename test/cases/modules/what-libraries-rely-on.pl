# Corners of the native modules that other modules use.
use strict;
use warnings;
use B;
use Encode::Encoding;
use IPC::Open3;
use Storable;
use Sub::Util qw(set_subname subname);
print defined &Encode::encode ? "Encode is loaded\n" : "no Encode\n";
print bytes::length("\x{100}"), "\n";
print prototype("Storable::dclone"), "\n";
print main->can("odd'") ? "found\n" : "no such method\n";

print Encode::find_encoding("ja_JP.euc")->name, "\n";
package Named { print ::subname(::set_subname("!odd", sub { })), "\n" }

my $version = v1.2.3;
my $magic = B::svref_2object(\$version)->MAGIC;
print $magic->TYPE, " ", $magic->PTR, "\n";

my $only = [];
print &Internals::SvREFCNT($only), " ", Internals::SvREFCNT(@$only), "\n";

my $output;
waitpid open3(0, $output, undef, "echo", "child"), 0;
print <$output>;
