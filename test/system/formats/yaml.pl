use strict;
use warnings;
use YAML::XS qw(Dump Load);

print Dump(Load(<<'END'));
# Settings
name: caf é
port: 8080
quoted: '8080'
flags: [true, false, ~, 'true', yes]
base: &base {a: 1, b: [x, y]}
again: *base
unindented: [
1, "two
lines"]
literal: |
  first line
    second line, indented
folded: >-
  one
  two

  three
? "a\tkey"
: - - nested
    - k: v
--- !!str 12
--- second
...
END
print Dump(Load("\xef\xbb\xbfa: 1\r\nb: |+\r\n  kept, with the empty lines after it\r\n\r\n"));
print Dump('word ' x 30 . 'end', "bell\a " x 20, ['', ' x', '- y', 'a: b', "it's #1", "two\nlines"], \\'deep', {}, qr/a+/i);

my $loop = bless { name => 'self' }, 'Node';
$loop->{next} = $loop;
print my $text = Dump($loop);
print ref Load($text), "\n";
{
    local $YAML::XS::LoadBlessed = 1;
    my $copy = Load($text);
    print ref $copy, $copy == $copy->{next} ? " loop\n" : "\n";
    local $YAML::XS::Indent = 4;
    local $YAML::XS::Boolean = 'JSON::PP';
    print ref Load('true'), "\n", Dump({ a => { b => [Load('false')] } });
}

local $YAML::XS::ForbidDuplicateKeys = 1;
for ("a: 1\n b: 2\n", "a: [1\n", "a:\n\tb\n", '"open', "a: 1\na: 2\n", '*nothing', '!!odd {}', "- a\nb", "\x{263a}") {
    eval { Load($_) };
    print $@ =~ s/ at \S+ line \d+\.$//r;
}
