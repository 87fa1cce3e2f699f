use strict;
use warnings;
use Encode::Encoding;
use IPC::Open3;
use Storable;
print defined &Encode::encode ? "Encode is loaded\n" : "no Encode\n";
print prototype("Storable::dclone"), "\n";
print main->can("odd'") ? "found\n" : "no such method\n";

my $only = [];
print &Internals::SvREFCNT($only), " ", Internals::SvREFCNT(@$only), "\n";

my $output;
waitpid open3(0, $output, undef, "echo", "child"), 0;
print <$output>;
