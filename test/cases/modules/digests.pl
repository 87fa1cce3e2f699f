use strict;
use warnings;
use Digest::MD5 qw(md5_hex md5_base64);
use Digest::SHA qw(sha1_hex sha256_base64 hmac_sha256_hex hmac_sha512_base64);
use MIME::Base64 qw(encode_base64 decode_base64 encode_base64url);
use MIME::QuotedPrint;

my $long = join "", map { chr($_ % 251) } 1 .. 2000;
print md5_hex("a", "bc"), " ", md5_base64($long), " ", sha1_hex(""), " ", sha256_base64($long), "\n";
print hmac_sha256_hex("data", "key"), " ", hmac_sha512_base64("data", $long), "\n";
for my $algorithm (1, 224, 256, 384, 512, 512224, 512256) {
    my $sha = Digest::SHA->new($algorithm)->add($long);
    my $resumed = Digest::SHA->putstate($sha->getstate)->add_bits("101");
    print join(" ", $sha->hashsize, $sha->clone->hexdigest, $resumed->b64digest), "\n";
}
open my $handle, "<", \$long or die;
print Digest::MD5->new->add("x")->addfile($handle)->hexdigest, "\n";
eval { md5_hex("\x{100}") };
print $@ =~ s/ at .*//sr, "\n";

print encode_base64(substr $long, 0, 70), encode_base64url("\xfb\xff"), " ", decode_base64("aG\nk*=ignored"), "\n";
print encode_qp("caf\xe9 = " x 12 . " \nlast"), decode_qp("a=3D=\nb  \n");
