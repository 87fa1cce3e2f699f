# \G inside an interpolated pattern starts at the pos of an argument or an element.
my $next = qr/\G(.)/;
sub peek { $_[0] =~ $next ? $1 : "none" }
my ($text, %lexer, @lines) = "abc";
$lexer{text} = $lines[0] = $text;
(pos $text, pos $lexer{text}, pos $lines[0]) = (1, 2, 1);
my $self = \%lexer;
print join(" ", peek($text), $self->{text} =~ $next, $lexer{text} =~ /$next/, $lines[0] =~ $next), "\n";
print $lexer{absent} =~ $next ? "found" : "none", exists $lexer{absent} ? " made\n" : "\n";
