// Hashes, arrays and strings that are large enough to change how they are stored or sorted.
import { words } from "../grammar.ts";
import type { Subject } from "../subject.ts";

export const large: Subject = {
  prelude: `
    sub digest { my $sum = 0; $sum = ($sum * 31 + ord) % 1000003 for split //, join '|', map { $_ // 'u' } @_; $sum }`,
  depth: 3,
  grammar: {
    sample: [
      `my (%h, @a, @out); my $s = ''; ‹step›; ‹step›; ‹step›; ‹step›; ‹step›; ‹step›;
       (@out, scalar(%h), digest(%h{sort keys %h}), scalar(@a), digest(@a), length $s, digest($s))`,
    ],
    step: [
      "$h{‹key›} = ‹number› for 1 .. ‹size›",
      "$h{‹key›}++ for 1 .. ‹size›",
      "$h{‹key›} .= 1 for 1 .. ‹size›",
      "delete $h{‹key›} for 1 .. ‹size›",
      "push @out, scalar grep { exists $h{‹key›} } 1 .. ‹size›",
      "while (my ($k, $v) = each %h) { delete $h{$k} if $v % 3 == 0 }",
      "%h = (%h, map { (‹key›, 1) } 1 .. ‹size›)",
      "{ local @h{map { (‹key›) } 1 .. 12}; push @out, scalar keys %h }",
      "push @out, digest(sort { $h{$b} <=> $h{$a} or $a cmp $b } keys %h)",
      "push @a, map { (‹number›) } 1 .. ‹size›",
      "push @a, map { (‹key›) } 1 .. ‹size›",
      "unshift @a, ‹number› for 1 .. ‹size›",
      "shift @a for 1 .. ‹size›",
      "splice @a, @a / 2, ‹size›, 1, 2",
      "$_ .= 0 for @a",
      "@a = sort { ‹comparison› } @a",
      "@a = reverse sort @a",
      "$s .= ‹key› for 1 .. ‹size›",
      "$s .= sprintf '%s%3d', ‹key›, $_ for 1 .. ‹size›",
      "substr($s, length($s) / 2, 1) = ‹key› for 1 .. ‹size›",
      "chop $s for 1 .. ‹size›",
      "push @out, $s =~ s/‹pattern›/<$1>/g",
      "push @out, digest($s =~ /‹pattern›/g)",
      "push @out, digest(split /‹pattern›/, $s)",
      "push @out, $s =~ tr/1-5/a-e/",
      "push @out, rindex($s, 1), digest(substr $s, -3)",
    ],
    size: words("3 9 11 40 300"),
    number: ["$_", "-$_", "$_ * 7 % 23", "$_ / 4", "$_ * 4e9", "$_ * 37 % 101 - 50"],
    key: ["‹number›", "'k' . $_ % 17", '"0$_"', '"$_"', "chr(225 + $_ % 40) . $_"],
    comparison: [
      "$a <=> $b",
      "$b <=> $a",
      "$b cmp $a",
      "length($a) <=> length($b)",
      "$a % 5 <=> $b % 5",
    ],
    pattern: words(String.raw`(\d) (1+) ([^\d]\d?) (0|k1?) (\d\d)$ ^(.) (\s+) (-|\.)`),
  },
};
