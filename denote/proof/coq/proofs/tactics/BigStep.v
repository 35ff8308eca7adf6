(** ** Tactics for big steps *)
Ltac finished := cbn; repeat lazymatch goal with |- _ /\ _ => split end; first [reflexivity | search].
Ltac prove_ends := intros; cbn in *; tidy;
  first [solve [finished] | repeat (open_member; tidy); solve [finished]].

Ltac prove_final := intros; cbn in *; tidy;
  repeat match goal with IH : forall _, _ -> _ = _ |- _ =>
    first [specialize (IH _ ltac:(finished)); tidy | clear IH]
  end; first [congruence | absurd].

Ltac prove_evaluates := cbn; intros; tidy;
  first [ search
        | repeat match goal with IH : forall _, _ -> _ |- _ =>
            first [specialize (IH _ ltac:(finished)) | clear IH]
          end; search ].

(** Adds what is known of each result: [ends] says that it is a value of the right shape. *)
Ltac results ends := repeat match goal with
  | H : eval _ ?r |- _ => is_var r;
      let Ends := fresh "Ends" in
      pose proof (ends _ _ H) as Ends; cbn in Ends;
      try lazymatch type of Ends with context [match r with _ => _ end] => destruct r; cbn in Ends end;
      revert H
  end; intros; tidy.
(** A value gives only itself. *)
Ltac settle final := repeat match goal with
  | H : eval _ _ |- _ => let Same := fresh "Same" in
      epose proof (final _ _ H _ ltac:(finished)) as Same; clear H; tidy
  end.
Ltac expand ends final n := first
  [ search
  | progress settle final; expand ends final n
  | absurd
  | lazymatch n with S ?k => first
    [ match goal with H : eval ?p _ |- _ => let t := subject p in
        is_built t; invert H; tidy; results ends; expand ends final k
      end
    | open_member; tidy; expand ends final O
    | match goal with b : bool |- _ => destruct b; expand ends final k end ]
    end ].
Ltac prove_expansion ends final := intros; cbn in *; tidy; results ends;
  try lazymatch goal with H : eval ?p _ |- _ => let t := subject p in
    is_built t; first [search | progress settle final | invert H; tidy; results ends]
  end;
  expand ends final 4%nat.

Ltac prove_runs ends := intros;
  repeat match goal with H : eval _ _ |- _ => apply ends in H end; cbn in *; tidy;
  first [prove_path | repeat (open_member; tidy); prove_path].
