# A dereferenced qr// is still a pattern, and a format is no sub.
my $seen;
my $bare = ${ qr/b(?{ $seen = 'ran' })/i };
print ref \$bare, " $bare ", re::is_regexp(\$bare) ? 'regexp' : 'string', "\n";
print "ABC" =~ $bare ? "$seen\n" : "no match\n";
print "ABC" =~ \$bare ? "matches by reference\n" : "no match\n";
$bare .= '';
print ref \$bare, "\n";

format STDOUT =
written
.
eval { *STDOUT{FORMAT}->() };
print $@;
write;
