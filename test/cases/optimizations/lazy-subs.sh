# What a module's sub was compiled against changes before its first call.
cat > Lazy.pm <<'END'
package Lazy;
sub LIMIT () { 1 }
sub helper   { "first" }
sub limit    { LIMIT }
sub helped   { helper() }
1;
END
$PERL -I. -MLazy -e '*Lazy::LIMIT = sub () { 2 }; delete $Lazy::{helper}; eval q{sub Lazy::helper { "second" }}; print Lazy::limit(), " ", Lazy::helped(), "\n"' 2>/dev/null
