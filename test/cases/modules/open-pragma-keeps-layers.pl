# :std adds to the layers that a handle has, and does not add one encoding twice.
use open ':std', ':encoding(latin1)';
use open ':std', ':encoding(latin1)';
use open ':std', ':utf8';
print join(",", PerlIO::get_layers(STDOUT)), "\n";
