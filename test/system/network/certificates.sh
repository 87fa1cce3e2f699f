# Makes, in the working directory, an authority and the certificates that the tests show each other.
set -e
key="-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
for name in ca stranger; do
  openssl req -x509 $key -days 30 -subj "/CN=$name" -keyout $name.key -out $name.pem
done
issue() {
  echo "subjectAltName=$3" >names
  openssl req $key -subj "/O=Tests/CN=$1" -keyout $1.key |
    openssl x509 -req -CA ca.pem -CAkey ca.key -CAcreateserial -days $2 -extfile names -out $1.pem
}
issue server 30 "DNS:localhost,DNS:*.shop.test,IP:127.0.0.1"
issue other 30 "DNS:other.test"
issue expired -1 "DNS:localhost"
issue client 30 "email:client@shop.test"
