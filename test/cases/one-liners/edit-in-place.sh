# -i rewrites each file, and keeps a backup when given an extension.
printf 'one\ntwo\n' > a.txt
printf 'three\n' > b.txt
$PERL -i.bak -pe 's/e/E/g' a.txt b.txt
cat a.txt b.txt a.txt.bak
$PERL -i -ne 'print unless /two/' a.txt
cat a.txt
$PERL -i -pe 'die "stopped\n"' a.txt 2>&1
cat a.txt
