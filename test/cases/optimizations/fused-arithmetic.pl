# Operands that are not small whole numbers.
package Number { use overload "*" => sub { 6 } }
for my $seed ( 7, -7, 2.5, "12", 2**52, 9007199254740993, 1e30, bless [], "Number" ) {
    print +( $seed * 1103515245 + 12345 ) % 2147483648, "\n";
}
