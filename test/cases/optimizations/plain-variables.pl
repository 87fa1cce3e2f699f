# Every way to reach a variable other than by its name.
sub bump { $_[0]++ }
my ( $by_call, $by_loop, $by_map, $by_ref, $by_eval, $by_choice ) = (1) x 6;
bump($by_call);
$_++ for $by_loop;
map { $_++ } $by_map;
${ \$by_ref }++;
eval '$by_eval++';
bump( @ARGV ? 0 : $by_choice );
print "$by_call $by_loop $by_map $by_ref $by_eval $by_choice\n";
