(** ** Meanings that are data *)
Section Agreement.
Context {X D : Type} (R : X -> X -> Prop) (V : X -> Prop) (f : X -> D) (W : D -> Prop).
Hypothesis ends : terminates R.
Hypothesis keeps : forall x y, R x y -> f x = f y.
Hypothesis cases : forall x, V x \/ can_step R x \/ W (f x).
Hypothesis right : forall v, V v -> ~ W (f v).
Hypothesis apart : forall v, V v -> forall w, V w -> f v = f w -> v = w.

Lemma reaches_iff_means x v : V v -> (multi R x v <-> f x = f v).
Proof.
  intro Value; split; [apply multi_keeps, keeps | intro Same].
  destruct (ends_somewhere R V _ ends cases x) as (y & Path & End).
  rewrite (multi_keeps R f keeps _ _ Path) in Same; destruct End as [End | End].
  - rewrite <- (apart _ End _ Value Same); assumption.
  - rewrite Same in End; destruct (right _ Value End).
Qed.

Lemma ends_iff_wrong (Q : X -> Prop) :
  (forall x, V x \/ can_step R x \/ Q x) -> (forall x, Q x -> W (f x)) ->
  forall x, (exists y, multi R x y /\ Q y) <-> W (f x).
Proof.
  intros Cases IsWrong x; split.
  - intros (y & Path & End); rewrite (multi_keeps R f keeps _ _ Path); auto.
  - intro Means; destruct (ends_somewhere R V Q ends Cases x) as (y & Path & [End | End]); eauto.
    rewrite (multi_keeps R f keeps _ _ Path) in Means; destruct (right _ End Means).
Qed.

Lemma stuck_iff_wrong : (forall x, V x \/ can_step R x \/ normal R x /\ ~ V x) ->
  forall x, (exists y, multi R x y /\ normal R y /\ ~ V y) <-> W (f x).
Proof.
  intro Cases; apply ends_iff_wrong; [exact Cases | intros x [Normal ?]].
  destruct (cases x) as [| [[y Step] |]]; [tauto | destruct (Normal _ Step) | assumption].
Qed.
End Agreement.

(** [meanings_of_members] puts the domain of each category in the place of its members. *)
Ltac meanings_of_members := idtac.
Ltac by_meanings := intros; cbn in *; tidy; meanings_of_members; calculate.

Ltac prove_apart := intros; cbn in *; tidy;
  lazymatch goal with |- _ = ?w => revert dependent w; intro w; open_phrase w end;
  intros; cbn in *; tidy; first
  [ reflexivity
  | exfalso; solve [by_meanings]
  | repeat match goal with IH : _ -> forall w, _ -> _ -> ?x = w |- _ =>
      first [ match goal with y : _ |- _ =>
                let other := like x y in tryif constr_eq x other then fail else idtac;
                assert (x = other) by (apply IH; clear IH; cbn; first [search | by_meanings]);
                clear IH; tidy
              end
            | clear IH ]
    end; by_meanings ].
