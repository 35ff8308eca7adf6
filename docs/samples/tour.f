/* Terms of arith. Try: denote compare docs/samples/tour.f */

succ (pred 0);
iszero (pred (succ 0));
if iszero 3 then 0 else pred 3;

/* The branch that is not taken may be nonsense. */
if true then 0 else succ true;

/* This one is stuck. */
pred (succ true);
