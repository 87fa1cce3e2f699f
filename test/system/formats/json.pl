use strict;
use warnings;
use Cpanel::JSON::XS ();
use Cpanel::JSON::XS::Type;
use JSON::XS ();

binmode STDOUT, ':utf8';
sub show { print join(' ', map { $_ // 'undef' } @_), "\n" }
sub attempt { my @got = eval { $_[0]->() }; show($@ ? $@ =~ s/ at \S+ line \d+\.\n//r =~ s/0x\w+//r : @got) }

package Point {
    sub TO_JSON { [@{ $_[0] }{qw(x y)}] }
    sub FREEZE { @{ $_[0] }{qw(x y)} }
    sub THAW { bless { x => $_[2], y => $_[3] }, $_[0] }
    sub DESTROY { print "freed $_[0]{x}\n" }
}

for my $class ('JSON::XS', 'Cpanel::JSON::XS') {
    show "== $class";
    my $new = sub { $class->new->canonical->allow_nonref };
    my $digits = '12';
    my $sum = $digits + 1;
    my $data = { list => [1, -2.5, 0.0625, 1e21, 3.0, '4', $digits, undef, \1, \0], "caf\x{e9}" => "\x{1F600}\t/\"", none => {} };
    show $new->()->$_->encode($data) for qw(ascii latin1 utf8 space_after);
    print $new->()->pretty->encode({ a => [1, { b => [] }] });
    attempt sub { $new->()->encode($new->()->decode($_)) } for '[1.0,1e2,-0.0,-0,18446744073709551615,18446744073709551616]',
        '"\ud83d\ude00 \u00e9"', '{"a":1,"a":2}', '[1,]', '[01]', '"\ud83d"', "\"\x{263a}\" x", '{"a" 1}', 'tru', '';
    attempt sub { $new->()->encode($new->()->relaxed->decode("[1, # one\n 2,]")) };
    attempt sub { $new->()->utf8->decode("\"\xff\"") };
    attempt sub { $new->()->max_depth(2)->decode('[[[]]]') };
    attempt sub { $new->()->max_size(3)->decode('[1,2]') };
    attempt sub { $new->()->decode_prefix("\"\x{263a}\" rest") };
    attempt sub { $new->()->encode([sub { }]) };
    attempt sub { my @loop; push @loop, \@loop; $new->()->encode(\@loop) };
    attempt sub { scalar keys %{ $new->()->decode('{' . join(',', map "\"k$_\":$_", 1 .. 30) . '}') } };

    {
        my $point = bless { x => 1, y => 2 }, 'Point';
        attempt sub { $new->()->$_->encode([$point]) } for qw(shrink allow_blessed convert_blessed allow_tags);
    }
    show ref $new->()->allow_tags->decode('{"p":("Point")[3,4]}')->{p};
    my $filtered = $new->()->filter_json_single_key_object(n => sub { $_[0] * 2 })->filter_json_object(sub { %{ $_[0] } ? () : 'empty' });
    show $filtered->encode($filtered->decode('[{"n":4},{},{"m":1}]'));

    my $stream = $new->()->utf8;
    show $stream->encode([$stream->incr_parse($_)]) for '[1,"]', "\xc3", "\xa9\"] {\"a\"", ':2}[3] [';
    $stream->incr_reset;
    attempt sub { scalar $stream->incr_parse('[x] [5], [6]') };
    $stream->incr_skip;
    show @{ $stream->incr_parse };
    $stream->incr_text =~ s/^,//;
    show @{ $stream->incr_parse };
}

show '== only Cpanel::JSON::XS';
my $new = sub { Cpanel::JSON::XS->new->canonical->allow_nonref };
show $new->()->stringify_infnan($_)->encode([9**9**9]) for 0 .. 3;
show $new->()->encode($new->()->relaxed->decode(q({bare: 'single', 'k': 1})));
show $new->()->allow_bignum->encode($new->()->allow_bignum->decode('[123456789012345678901234567890,0.10000000000000000001]'));
show $new->()->encode($new->()->dupkeys_as_arrayref->decode('{"a":1,"a":2,"a":3}'));
show $new->()->binary->escape_slash->encode("\0/\xff");
show @{ Cpanel::JSON::XS::decode_json($_) } for "\xef\xbb\xbf[1]", "\xff\xfe[\x002\x00]\x00";
show $new->()->encode({ id => '7', rate => 2, tags => [1, undef], on => 'yes' },
    { id => JSON_TYPE_INT, rate => JSON_TYPE_FLOAT, tags => json_type_arrayof(JSON_TYPE_STRING_OR_NULL), on => JSON_TYPE_BOOL });
$new->()->decode('{"a":[1,2.5,"x",null,true]}', my $types);
show $new->()->encode($types);
