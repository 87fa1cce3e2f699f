# A string eval has a copy of %^H, so an object there outlives the scope in which it was put.
sub Guard::DESTROY { print "$_[0][0] goes\n" if ${^GLOBAL_PHASE} ne "DESTRUCT" }
{ BEGIN { $^H{guard} = bless ["plain"], "Guard" } }
sub with_eval { BEGIN { $^H{guard} = bless ["kept"], "Guard" } eval "1" }
print "runs ", with_eval(), "\n";
