# Classes, a parent that `:isa` loads, a field in a string eval and `module_true` all survive bundling.
mkdir -p src/lib
cat > src/lib/Account.pm <<'P'
use v5.40;
use experimental 'class';
class Account 1.5;
field $balance :param :reader = 0;
field @history = ($balance);
method deposit ($amount //= 1) { push @history, $balance += $amount; $self }
method history { eval '"@history"' }
P
cat > src/bank.pl <<'P'
use v5.40;
use experimental 'class';
class Savings :isa(Account 1.0) {
    field $rate :param;
    ADJUST { $self->deposit($self->balance * $rate) }
}
say trim(' ok '), ' ', Savings->new(balance => 100, rate => 0.1)->deposit->history;
P
(cd src && $PL2JS bundle bank.pl -I lib --minify -o ../bank.cjs) >&2
rm -r src
$NODE bank.cjs
