sub line { print +(caller)[2], "\n"; 1 }
my %table = (key => 1);
line() for
    sort { $table{$a} <=> $table{$b} } keys %table;
line()
    for 1;
line("first
    $table{key}");
