# `for $\ (...)` puts another variable in the glob, which `print` does not use.
for $\ ("!") { print "loop ", $\, "\n" }
{ local $\ = "?\n"; print "local" }
print "after\n";
