(** ** Meanings that are built from the combinators *)
Lemma fixpoint_least F (w : meaning) : below (F w) w -> forall m d, fixpoint F m d -> w m d.
Proof. intros Closed m d Gives; exact (Gives w Closed). Qed.

Lemma fixpoint_fold F : (forall a b, below a b -> below (F a) (F b)) -> below (F (fixpoint F)) (fixpoint F).
Proof.
  intros Monotone m d Gives w Closed; apply Closed.
  exact (Monotone _ _ (fixpoint_least F w Closed) m d Gives).
Qed.

Lemma below_itself a : below a a.
Proof. firstorder. Qed.
Lemma below_compose a b a' b' : below a a' -> below b b' -> below (compose a b) (compose a' b').
Proof. firstorder. Qed.
Lemma below_cond t a b a' b' : below a a' -> below b b' -> below (cond t a b) (cond t a' b').
Proof. firstorder. Qed.
Ltac monotone := intros; cbv beta; solve [auto 20 using below_itself, below_compose, below_cond].

Ltac is_combinator A := let c := head A in lazymatch c with
  | nothing => idtac | constant => idtac | identity => idtac | variable => idtac | store => idtac
  | compose => idtac | cond => idtac | lift1 => idtac | lift2 => idtac | lift3 => idtac
  end.
Ltac open_meanings := repeat (cbn in *; tidy; match goal with
  | H : _ \/ _ |- _ => destruct H
  | H : ?A |- _ => is_combinator A; hnf in H
  | H : result_of ?d = Some _ |- _ => is_var d; destruct d
  | H : element_of ?v = Some _ |- _ => is_var v; destruct v
  | H : entry_of ?d = Some _ |- _ => is_var d; destruct d
  | H : context [match ?x with _ => _ end] |- _ => split_on x
  | |- context [match ?x with _ => _ end] => split_on x
  | _ => open_member
  end); cbn in *; tidy.

Ltac build := cbv beta; lazymatch goal with
  | |- _ /\ _ => split; build
  | |- _ \/ _ => (left; build) + (right; build)
  | |- exists _, _ => eexists; build
  | |- _ = _ => first [eassumption | side_condition]
  | |- fixpoint _ _ _ => eassumption + (apply fixpoint_fold; [monotone | build])
  | |- ?A => tryif is_combinator A then hnf; build else multimatch goal with H : _ |- _ => exact H end
  end.
Ltac parts_are_in_scope := intros; cbn in *; tidy; repeat match goal with IH : ?A -> _ |- _ =>
  lazymatch type of A with Prop => specialize (IH ltac:(tauto)) end
end.
Ltac prove_meant := parts_are_in_scope;
  autounfold with operations in *; open_meanings;
  solve [ ( eexists (Integer _) + exists (Boolean true) + exists (Boolean false)
          + eexists (Boolean _) + eexists (Memory _)
          + lazymatch goal with |- context [Some (_ ?v)] => exists (Function v) end );
          split; [| reflexivity]; build
        | repeat match goal with b : bool |- _ => destruct b end; open_meanings;
          (exists (Boolean true) + exists (Boolean false) + eexists (Memory _));
          split; [| reflexivity]; build ].

Ltac use_parts := repeat (open_meanings; match goal with
  | IH : forall _ _, ?f _ _ -> exists _, _, H : ?f _ _ |- _ => apply IH in H
  end); open_meanings.
Ltac derived ends := use_parts; results ends;
  repeat match goal with H : eval _ _ |- _ => pose proof (ends _ _ H); revert H end; intros;
  open_meanings; first
  [ solve [eexists; split; [reflexivity | search]]
  | repeat match goal with b : bool |- _ => destruct b end; cbn in *;
    solve [eexists; split; [reflexivity | search]] ].
Ltac prove_derived ends := parts_are_in_scope; first
  [ match goal with IH : forall _ _, _ -> exists _, _, H : _ |- _ =>
      solve [destruct (IH _ _ H) as (r & ? & ?); exists r; split; [assumption |];
        results ends; search]
    end
  | repeat match goal with H : match ?x with _ => _ end _ _ |- _ => destruct x end;
    try match goal with H : fixpoint ?F ?m ?d |- _ =>
      revert m d H; refine (fixpoint_least F _ _); intros m d H; cbv beta in H
    end; derived ends ].
