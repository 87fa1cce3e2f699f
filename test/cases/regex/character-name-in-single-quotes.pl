# m'...' leaves \N{...} to the regex compiler, which must see the translator in force there.
{
    BEGIN { $^H{charnames} = sub { "A" } }
    print "A" =~ m'\N{ANY}' ? "matches\n" : "does not match\n";
    our $kept = qr'\N{OTHER}';
}
print "A" =~ $kept ? "matches elsewhere\n" : "does not match\n";
