use strict;
use version;
sub try(&) { print eval { join(" ", $_[0]->()) . "\n" } // $@ =~ s/ at \S+ line \d+.*/\n/sr }

for my $text (qw(1 1.0 1.02 1.002003 v1.2 1.2.3 1.02_01 .5 1. v1.2.3.4 x 1.2x -1 1_2 1.2_3_4 v 1._1), 1.10, 1e-6, v1.2.3, "") {
    try { my $v = version->parse($text); "$v", $v->normal, $v->numify, 0 + $v->is_qv, 0 + $v->is_alpha };
}
try { qv("1.2"), version->declare(1.2)->normal, version->new };
try { map { 0 + $_ } version->new("1.10") > "1.9", qv("1.10") > "v1.9", "1.002" == qv("1.2"), !version->new("0.0") };
try { version->new(1) + 1 };
try { map { 0 + version::is_strict($_), 0 + version::is_lax($_) } qw(1.0 v1.2 01 x) };
try { "v1.2.3" =~ /^$version::STRICT$/ };
try { $^V, sprintf("%vd", $^V), $], $^V ge v5.10.0, $] >= 5.010 };

package Old 1.5 { }
package Dotted v1.2.3 { }
package None { sub new { } }
try { Old->VERSION, Old->VERSION(1.4) };
try { Old->VERSION(2) };
try { Old->VERSION("v1.600") };
try { Dotted->VERSION(v1.3.0) };
try { None->VERSION(1) };
try { Missing->VERSION(1) };
