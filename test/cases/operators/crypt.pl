print crypt($_->[0], $_->[1]), "\n" for ["hello", "ab"], ["", ".."], ["longer than eight", "Z9rest"], ["x", "!"];
