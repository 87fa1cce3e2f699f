# A bundle can deparse its subs with no source beside it, and one that never asks has no deparser.
mkdir -p src/lib
cat > src/lib/Rules.pm <<'P'
package Rules;
use List::Util 'first';
sub pick { first { $_ > 1 } @_ }
1;
P
cat > src/tool.pl <<'P'
use Data::Dumper;
use Rules;
$Data::Dumper::Deparse = 1;
print Dumper \&Rules::pick, sub { $_[0] + 1 };
P
echo 'use Data::Dumper; print Dumper sub { 1 };' > src/plain.pl
(cd src && $PL2JS bundle tool.pl -I lib --minify -o ../tool.cjs && $PL2JS bundle plain.pl -o ../plain.cjs) >&2
rm -r src
$NODE tool.cjs
$NODE plain.cjs
grep -c 'no feature' plain.cjs || true
