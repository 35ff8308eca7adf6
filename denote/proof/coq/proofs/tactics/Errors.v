(** ** Rules that take just the stuck terms to an error *)
Section Errors.
Context {X : Type} (R Wider : X -> X -> Prop) (V : X -> Prop) (error : X).
Let Stuck x := normal R x /\ ~ V x.
Hypothesis ends : terminates Wider.
Hypothesis old : forall x y, R x y -> Wider x y.
Hypothesis new : forall x y, Wider x y -> R x y \/ Stuck x /\ Stuck y.
Hypothesis cases : forall x, V x \/ can_step Wider x \/ x = error.
Hypothesis error_is_stuck : Stuck error.

Lemma stays_stuck x y : multi Wider x y -> Stuck x -> Stuck y.
Proof.
  induction 1 as [| x y z First _ IH]; [trivial | intros [Normal _]].
  destruct (new _ _ First) as [Step | [_ ?]]; [destruct (Normal _ Step) | auto].
Qed.

Lemma old_or_stuck x y : multi Wider x y -> multi R x y \/ Stuck y /\ exists z, multi R x z /\ Stuck z.
Proof.
  induction 1 as [| x y z First Rest IH]; [auto using multi_refl |].
  destruct (new _ _ First) as [? | [? ?]]; [| eauto 6 using stays_stuck, multi_refl].
  destruct IH as [| (? & w & ? & ?)]; eauto 6 using multi_step.
Qed.

Lemma errors_agree :
  (forall x, (exists y, multi R x y /\ Stuck y) <-> multi Wider x error) /\
  (forall x v, V v -> (multi R x v <-> multi Wider x v)).
Proof.
  assert (Old : forall x y, multi R x y -> multi Wider x y)
    by (induction 1; eauto using multi_refl, multi_step).
  split; split; auto.
  - intros (y & Path & IsStuck).
    destruct (ends_somewhere Wider V _ ends cases y) as (z & Rest & [Value | ->]).
    + destruct (stays_stuck _ _ Rest IsStuck); contradiction.
    + eauto using multi_trans.
  - intro Path; destruct (old_or_stuck _ _ Path) as [| [_ ?]]; eauto.
  - intro Path; destruct (old_or_stuck _ _ Path) as [| [[_ ?] _]]; tauto.
Qed.
End Errors.

Ltac is_stuck := split;
  [ intros ? Step; invert Step; tidy; no_step 3%nat
  | intro; cbn in *; tidy; first [absurd | match goal with H : ~ _ |- _ => apply H; search end] ].
Ltac prove_old_or_stuck := intros;
  repeat match goal with H : _ \/ _ |- _ => destruct H end; tidy;
  first [ left; search
        | right; split; solve [is_stuck]
        | repeat (open_member; tidy; try (right; split; solve [is_stuck])); fail ].
