// Every way of calling a sub against every way of using `@_`, with any number of arguments.
import { words } from "../grammar.ts";
import type { Subject } from "../subject.ts";

export const calls: Subject = {
  prelude: `
    use feature 'signatures';
    use List::Util 'first';
    our @kept;
    sub text { join ',', map { $_ // 'u' } @_ }
    sub plain { map { defined $_ ? s/ARRAY\\(\\w+\\)//gr : $_ } @_ }
    sub count { scalar @_ }
    sub same { @_ }
    sub none { return }
    sub last_one { $_[-1] }
    sub copied { my ($p, $q, @rest) = @_; ($q, $p, scalar @rest) }
    sub shifted { my $p = shift; my $q = shift; ($q, $p, scalar @_) }
    sub signed ($p = 'p', $q = $p, @) { ($q, $p) }
    sub context { wantarray ? 'list' : 'scalar' }
    sub edits { eval { $_[$#_] .= '!' } if @_ > 1; count(@_) }
    sub keeps { push @kept, \\@_; count(@_) }
    sub shares { &shifted; @_ }
    sub jumps { push @_, 'j'; goto &copied }
    sub nests { my @r = copied(7, 8, 9); (@r, @_, count(1)) }
    sub blocks { my $n = first { count($_, 2) && @_ } 1; ($n, @_) }
    sub dies { eval { die [@_] }; count(1, 2); @{$@} }
    sub replaces { local @_ = (@_, 'r'); &text }
    sub reshapes { splice @_, 0, 1, 'a', 'b'; pop; @_ }
    sub names { (caller 0)[3] . count(@_) }`,
  depth: 4,
  grammar: {
    sample: [
      `@kept = (); my ($x, $y, $u) = (1, 'b'); my @a = (3, 4); my %h = (k => 5); my $o = bless [];
       my @first = ‹call›; my $second = ‹call›; ‹call›;
       plain(@first, '|', $second, '|', $x, $y, $u, @a, %h{sort keys %h}, '|', map @$_, @kept)`,
    ],
    call: [
      "‹sub›(‹arguments›)",
      "‹sub›(‹arguments›)",
      "&‹sub›(‹arguments›)",
      "(\\&‹sub›)->(‹arguments›)",
      "__PACKAGE__->‹sub›(‹arguments›)",
      "$o->‹sub›(‹arguments›)",
      "sub { ‹sub›(@_) }->(‹arguments›)",
      "sub { return ‹sub›(shift, ‹argument›) }->(‹arguments›)",
      "eval { ‹sub›(‹arguments›) }",
      "do { ‹sub›(‹arguments›) }",
    ],
    arguments: [
      "",
      "‹argument›",
      "‹argument›, ‹argument›",
      "‹argument›, ‹argument›, ‹argument›",
      "‹argument›, ‹argument›, ‹argument›, ‹argument›",
      "‹argument›, ‹argument›, ‹argument›, ‹argument›, ‹argument›",
    ],
    argument: ["‹call›", "scalar(‹call›)", "($x ? ‹argument› : ‹argument›)", "‹argument›"],
    "argument.leaf": words(`$x $y $u @a $a[0] $h{k} $h{new} 6 'c' () "<$y>" @a[0,1]`),
    sub: words(`text count same none last_one copied shifted signed context edits keeps shares
      jumps nests blocks dies replaces reshapes names`),
  },
};
