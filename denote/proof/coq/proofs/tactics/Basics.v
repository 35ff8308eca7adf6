(** ** Tactics for any language *)
Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.
Local Opaque Z.add Z.sub Z.mul Z.div Z.modulo Z.opp Z.abs Z.max Z.min Z.ltb Z.leb Z.eqb String.eqb.

Ltac head t := lazymatch t with ?f _ => head f | _ => t end.
Ltac is_built t := let h := head t in is_constructor h.
Ltac invert H := inversion H; clear H; subst.

(** Takes apart all that can be taken apart without a choice. *)
Ltac tidy := repeat match goal with
  | H : False |- _ => destruct H
  | H : True |- _ => clear H
  | H : ~ False |- _ => clear H
  | H : _ /\ _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  | H : ?a = ?a |- _ => clear H
  | H : ?a = ?b |- _ =>
      first [ subst a | subst b
            | is_built a; is_built b; first [discriminate H | injection H; clear H; intros] ]
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : negb _ = false |- _ => apply negb_false_iff in H
  | H : (_ =? _) = true |- _ => apply Z.eqb_eq in H
  | H : String.eqb _ _ = true |- _ => apply String.eqb_eq in H
  | H : String.eqb _ _ = false |- _ => apply String.eqb_neq in H
  | H : ?a = Some _, Again : ?a = Some _ |- _ => rewrite H in Again
  | H : ?A |- _ => let t := member_in A in is_built t; invert H
  end.

(** Splits a term that is known to be in some category into its forms. *)
Ltac open_member := match goal with H : ?A |- _ => let t := member_in A in is_var t; destruct t end.

(** [about] adds what is known of an expression, before it is split. *)
Ltac about x := idtac.
Ltac split_on x := lazymatch x with
  | context [match ?y with _ => _ end] => split_on y
  | _ => first [is_var x; destruct x | about x; destruct x eqn:?]
  end.
Ltac split_test := match goal with
  | H : context [match ?x with _ => _ end] |- _ => split_on x
  | |- context [match ?x with _ => _ end] => split_on x
  end.

Ltac same := first [ reflexivity | lazymatch goal with
  | |- @eq Z _ _ => lia
  | |- @eq bool _ _ => lia
  | |- _ = _ => progress f_equal; same
  | _ => lia
  end ].
Ltac by_cases := cbn in *; tidy;
  first [ solve [trivial] | congruence | exfalso; lia | solve [same] | split_test; by_cases ].
Ltac calculate := solve [autounfold with operations in *; by_cases].

Ltac side_condition := first
  [ solve [autounfold with operations; cbn; reflexivity]
  | lazymatch goal with |- ?G => tryif has_evar G then fail else calculate end ].
Ltac wider_category := match goal with
  | H : ?A |- ?G => let t := member_in A in let u := member_in G in
      is_var t; constr_eq t u; clear - H; solve [induction H; eauto 4 with nocore forms]
  end.
(** Coq's own hints would try transitivity on each equation, so searches go without them. *)
#[local] Hint Resolve conj ex_intro or_introl or_intror I : forms.
#[local] Hint Extern 3 (_ = _) => side_condition : rules.
#[local] Hint Extern 5 => wider_category : rules.
Lemma up_to {X} (R : X -> X -> Prop) x y z : R x y -> y = z -> R x z.
Proof. congruence. Qed.
(** A rule may give a result that only arithmetic shows to be the one that is wanted. *)
Ltac search := solve
  [ eauto 7 with nocore rules forms
  | lazymatch goal with |- ?R _ _ =>
      eapply (up_to R); [econstructor; solve [eauto 5 with nocore rules forms] | side_condition]
    end ].

Ltac invert_step := match goal with
  | H : ?R ?p _ |- _ => is_step R; let t := subject p in is_built t; invert H; tidy
  end.
Ltac disjoint n := lazymatch n with S ?k => match goal with
  | H : ?A, Other : ?B |- _ => let t := member_in A in let u := member_in B in
      is_var t; constr_eq t u; solve [destruct t; tidy; disjoint k]
  end end.
Ltac absurd := solve [ exfalso; first
  [ match goal with
    | Normal : normal ?R ?p, H : ?R ?p _ |- _ => exact (Normal _ H)
    | H : ?R _ _ |- _ => is_step R; solve [eauto 3 with nocore inert forms]
    | H : ~ _ |- _ => apply H; solve [eauto 4 with nocore forms]
    end
  | disjoint 2%nat
  | calculate ] ].
Ltac no_step n := first [absurd | lazymatch n with S ?k => invert_step; no_step k end].

Ltac prove_inert := intros; tidy; first [solve [eauto 2] | try invert_step; first [solve [eauto 3] | no_step 3%nat]].

Ltac use_determinacy := match goal with
  | IH : forall _, ?R ?p _ -> _ = _, H : ?R ?p _ |- _ => apply IH in H; tidy
  end.
Ltac same_step n := first
  [ congruence | absurd | use_determinacy; same_step n | calculate
  | lazymatch n with S ?k => invert_step; same_step k end ].
Ltac prove_determinacy := intros;
  lazymatch goal with H : _ |- _ => invert H end; tidy; same_step 3%nat.

Ltac prove_lower positive := intros; tidy; cbn in *;
  repeat match goal with t : _ |- _ => positive t; revert dependent t end; intros; lia.

(** Opens a phrase down to the constructor of its term. *)
Ltac open_phrase p := destruct p; try match goal with t : ?T |- context [?W ?t] =>
  lazymatch type of W with T -> _ => is_constructor W; is_wrapper W; destruct t end end.
Ltac smaller := match goal with IH : forall _, (_ < _)%nat -> _ |- _ => apply IH; cbn; lia end.

Ltac prove_preservation := intros; tidy;
  first [search | repeat (open_member; tidy; try search); fail].

(** Builds a path. It uses up a known path, in place or in a context, or else takes a step. *)
Ltac shape_of H := idtac.
Ltac in_context H := fail.
Ltac last_step H := fail.
Ltac one_step := eapply multi_step;
  [eassumption + (econstructor; solve [eauto 5 with nocore rules forms]) |].
Ltac run n :=
  (apply multi_refl)
  + (multimatch goal with H : multi _ _ _ |- _ =>
       ((eapply multi_trans; [exact H |]; clear H) + (in_context H; clear H) + last_step H); run n
     end)
  + (lazymatch n with S ?k => one_step; run k end)
  + (apply multi_same; side_condition).
Ltac prove_path := first [solve [run 2%nat] | solve [run 4%nat] | solve [run 8%nat]].

Ltac prove_context := cbv beta zeta; intros ? ? Fits Step; shape_of Step; tidy;
  first [ left; split; [solve [trivial] | search]
        | right; split; [intros ? Next; inversion Next | tauto] ].

Ltac meet_by n := first
  [ absurd
  | solve [eexists; split; [run 2%nat | run 2%nat]]
  | match goal with IH : forall _, ?R ?p _ -> meet _ _ _, H : ?R ?p _ |- _ =>
      destruct (IH _ H) as (? & ? & ?); clear IH; meet_by n
    end
  | lazymatch n with S ?k => invert_step; meet_by k end ].
Ltac prove_meeting := intros; lazymatch goal with H : _ |- _ => invert H end; tidy; meet_by 3%nat.
