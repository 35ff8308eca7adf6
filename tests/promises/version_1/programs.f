/* Terms /* of arith */ */
if iszero (pred 1) then succ 2 else 0;
pred true; // stuck under the book's rules
ZERO? succ z
succ (pred (iszero 0))
