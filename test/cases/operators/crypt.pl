print crypt($_->[0], $_->[1]), "\n" for ["hello", "ab"], ["", ".."], ["longer than eight", "Z9rest"], ["x", "!"];
print crypt("correct horse battery staple, twice over", $_), "\n"
    for '$1$saltsaltsalt', '$5$pepper$old', '$6$rounds=1000$0123456789abcdefgh', '$6$rounds=1$x', '$1$a:b';
print crypt("", '$1$'), "\n";
