use strict;
use warnings;
use File::Basename;
use File::Spec::Functions qw(:ALL);

for my $path ('', '/', '//', '.', './', 'a', 'a/', '/a/b.tar.gz', 'a/./b//', '/../a/..', './a/.', '../..') {
    print join('|', $path, canonpath($path), basename($path, '.gz'), dirname($path), fileparse($path, qr/\.[^.]*/),
        splitpath($path), scalar(splitdir $path), catfile($path, 'f'), catdir('d', $path), rel2abs($path, '/x')), "\n";
}
print abs2rel(@$_), "\n" for ['/a/b/c', '/a'], ['/a', '/a/b/c'], ['/a', '/a'], ['/a/b', '/'], ['a/b', 'a/c'], ['/a/x', '/a/b/..'];
