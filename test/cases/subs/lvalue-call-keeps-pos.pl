# The result of an lvalue sub is the variable, with its position.
my $text = "abc";
sub text : lvalue { $text }
main->text =~ /./g;
text() =~ /./g;
print pos $text, "\n";
