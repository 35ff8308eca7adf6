Require Import ZArith Ascii String Bool Lia ZifyBool Wf_nat.
Local Open Scope Z_scope.

(** [multi R] is any number of steps of [R], and a normal form has none. *)
Inductive multi {X : Type} (R : X -> X -> Prop) : X -> X -> Prop :=
  | multi_refl : forall x, multi R x x
  | multi_step : forall x y z, R x y -> multi R y z -> multi R x z.
Definition normal {X : Type} (R : X -> X -> Prop) (x : X) : Prop := forall y, ~ R x y.

Reserved Notation "t '-->' u" (at level 70, no associativity).
Reserved Notation "t '-->*' u" (at level 70, no associativity).
Reserved Notation "t '⇓' u" (at level 70, no associativity).
Reserved Notation "⟦ t ⟧" (at level 0).
