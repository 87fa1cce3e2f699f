# A script whose #! line does not name perl goes to the interpreter that it does name.
printf '#!/bin/sh -e\necho "sh ran $0 with $1"\nexit 3\n' > other
$PERL other "one word"
echo "status $?"
printf '#!/no/such\nprint 1;\n' > missing
$PERL missing 2>&1
exit 0
