print log(9) / log(3) == 2 ? "exact\n" : "inexact\n";
print join(" ", map { int(log($_ ** 5) / log($_)) } 2 .. 20), "\n";
print join(" ", grep { my $root = ($_ ** 3) ** (1 / 3); $root == int $root } 1 .. 40), "\n";
for my $x (3, 0.7, 12345.678, 1e-300, 1e300) {
    printf "%.17g %.17g %.17g %.17g\n", log $x, exp 1 / (1 + $x), $x ** 0.3, (-$x) ** -1;
}
print join(" ", log 1, exp 0, exp 1000, exp -1000, 0 ** 1.5, (-8) ** 0.5, 2.5 ** 1e4), "\n";
