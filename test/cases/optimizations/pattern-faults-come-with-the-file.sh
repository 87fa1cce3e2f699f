# A fault in the pattern of a sub that is never called is reported when its module is compiled, once.
echo 'sub broken { /a(/ } 1' > Broken.pm
echo 'use warnings; sub doubtful { /\y/ } 1' > Doubtful.pm
for run in cold warm; do
    $PERL -I. -e 'eval { require Broken }; print $@; require Doubtful; $_ = ""; doubtful()' 2>&1
done
