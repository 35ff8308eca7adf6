(** ** Tactics that decide whether a rule applies *)
Definition decided (A : Prop) : Prop := A \/ ~ A.
Lemma decided_and A B : decided A -> decided B -> decided (A /\ B).
Proof. unfold decided; tauto. Qed.
Lemma decided_or A B : decided A -> decided B -> decided (A \/ B).
Proof. unfold decided; tauto. Qed.
Lemma decided_as (A B : Prop) : (B -> A) -> (A -> B) -> decided B -> decided A.
Proof. unfold decided; tauto. Qed.
Lemma decided_equal {T} (a b : T) : {a = b} + {a <> b} -> decided (a = b).
Proof. unfold decided; tauto. Qed.

Ltac equal_or_not := first [apply Z.eq_dec | apply string_dec | apply bool_dec | assumption
  | decide equality; equal_or_not].
Ltac prove_decided := cbv beta zeta; lazymatch goal with
  | |- decided True => left; trivial
  | |- decided False => right; tauto
  | |- decided (_ /\ _) => apply decided_and; prove_decided
  | |- decided (_ \/ _) => apply decided_or; prove_decided
  | |- decided (_ = _) => apply decided_equal; equal_or_not
  | |- decided (match ?x with _ => _ end) => first [is_var x; destruct x | destruct x]; prove_decided
  | _ => first [solve [auto 1 with decisions] | smaller]
  end.

Ltac prove_applies := cbv zeta; intros;
  repeat (tidy; match goal with
    | H : match ?x with _ => _ end |- _ => first [is_var x; destruct x | destruct x eqn:?]
    | H : can_step _ _ |- _ => destruct H as [? H]; shape_of H
    end); tidy; try unfold can_step; search.
Ltac prove_needed := intros; subst; cbn;
  repeat match goal with
    | H : ?x = _ |- context [match ?x with _ => _ end] => rewrite H; cbn
    | H : ?x = ?y |- context [?x] => is_built y; rewrite H; cbn
    end;
  unfold can_step; repeat split; solve [eauto | calculate].

(** A term that is stuck has some property. The hypotheses on its parts are opened one at a time,
    and only as far as it takes to [finish] or to find a rule that applies after all. *)
Ltac is_met := unfold can_step; repeat lazymatch goal with |- _ /\ _ => split end;
  first [solve [trivial] | search | calculate].
Ltac not_stuck := solve [exfalso; match goal with H : ~ _ |- _ => apply H; is_met end].
Ltac cornered finish n := cbn in *; tidy; first
  [ not_stuck
  | solve [finish]
  | lazymatch goal with
    | |- (_ \/ _) -> _ => intros [Value | [[? ?] | ?]];
        [ first [ not_stuck | solve [finish]
                | cbn in Value; let A := type of Value in let t := member_in A in
                  destruct t; cornered finish n ] | cornered finish n .. ]
    | H : ~ match ?x with _ => _ end |- _ => split_on x; cornered finish n
    | _ => first
      [ progress autounfold with operations in *; cornered finish n
      | split_test; cornered finish n
      | match goal with b : bool |- _ => destruct b; cornered finish n end
      | lazymatch n with S ?k => open_member; cornered finish k end ]
    end ].
Ltac prove_progress classify no_rule finish := intros;
  lazymatch goal with |- _ \/ can_step _ ?p \/ _ =>
    destruct (classify p) as [? | [? | [Normal ?]]]; [tauto | tauto | right; right]
  end;
  lazymatch goal with Normal : normal _ _ |- _ => apply no_rule in Normal end;
  autounfold with applies in *; try intro;
  repeat match goal with IH : _ \/ can_step _ _ \/ _ |- _ => revert IH end;
  cornered finish 2%nat.
