(** ** Facts about the paths of any relation *)
Section Paths.
Context {X : Type} (R : X -> X -> Prop).

Lemma multi_same x y : x = y -> multi R x y.
Proof. intros []; constructor. Qed.

Lemma multi_trans x y z : multi R x y -> multi R y z -> multi R x z.
Proof. induction 1; eauto using multi_step. Qed.

Lemma multi_last x z : multi R x z -> x = z \/ exists y, multi R x y /\ R y z.
Proof.
  induction 1 as [| x y z First _ [<- | (w & Rest & Last)]]; eauto 6 using multi_step, multi_refl.
Qed.

Lemma multi_back (P : X -> Prop) :
  (forall x y, R x y -> P y -> P x) -> forall x y, multi R x y -> P y -> P x.
Proof. induction 2; eauto. Qed.

Lemma multi_keeps {D} (f : X -> D) :
  (forall x y, R x y -> f x = f y) -> forall x y, multi R x y -> f x = f y.
Proof. intros Keeps; induction 1 as [| ? ? ? First]; [| apply Keeps in First]; congruence. Qed.

Lemma multi_normal x y : normal R x -> multi R x y -> x = y.
Proof. intros Normal Path; destruct Path as [| ? ? ? First]; [| destruct (Normal _ First)]; auto. Qed.

(** A path goes on inside a context [plug], for as long as its phrases fit there. *)
Lemma multi_under (fits : X -> Prop) (plug : X -> X) :
  (forall x y, fits x -> R x y -> fits y /\ R (plug x) (plug y) \/ normal R y /\ ~ fits y) ->
  forall x y z, multi R x y -> fits x -> fits y -> multi R (plug y) z -> multi R (plug x) z.
Proof.
  intros Inside x y z Path; induction Path as [| x w y First Rest IH]; intros Start End After; auto.
  destruct (Inside _ _ Start First) as [[? ?] | [Normal ?]]; [eauto using multi_step |].
  destruct (multi_normal _ _ Normal Rest); contradiction.
Qed.

Definition can_step x := exists y, R x y.
Definition terminates := forall x, Acc (fun y x => R x y) x.
Definition meet y z := exists w, multi R y w /\ multi R z w.
Definition confluent := forall x y z, multi R x y -> multi R x z -> meet y z.

Lemma lower_terminates (f : X -> nat) : (forall x y, R x y -> (f y < f x)%nat) -> terminates.
Proof. intros Lowers x; apply (well_founded_lt_compat _ f); auto. Qed.

Lemma deterministic_confluent : (forall x y, R x y -> forall z, R x z -> y = z) -> confluent.
Proof.
  intros Only x y z Path; revert z; induction Path as [x | x w y First Rest IH]; intros z Other.
  - exists z; auto using multi_refl.
  - destruct Other as [| ? w' z Second Other].
    + exists y; eauto using multi_refl, multi_step.
    + destruct (Only _ _ First _ Second); auto.
Qed.

Lemma newman : terminates -> (forall x y, R x y -> forall z, R x z -> meet y z) -> confluent.
Proof.
  intros Ends Forks x; induction (Ends x) as [x _ IH]; intros y z One Other.
  destruct One as [| x y' y First One]; [exists z; auto using multi_refl |].
  destruct Other as [| x z' z Second Other]; [exists y; eauto using multi_refl, multi_step |].
  destruct (Forks _ _ First _ Second) as (w & Left & Right).
  destruct (IH _ First _ _ One Left) as (a & ? & ToA).
  destruct (IH _ Second _ _ Other (multi_trans _ _ _ Right ToA)) as (b & ? & ?).
  exists b; eauto using multi_trans.
Qed.

Lemma one_normal_form : confluent ->
  forall x y z, multi R x y -> multi R x z -> normal R y -> normal R z -> y = z.
Proof.
  intros Meets x y z One Other Y Z; destruct (Meets _ _ _ One Other) as (w & Left & Right).
  rewrite (multi_normal _ _ Y Left), (multi_normal _ _ Z Right); reflexivity.
Qed.

Lemma ends_somewhere (V Q : X -> Prop) : terminates -> (forall x, V x \/ can_step x \/ Q x) ->
  forall x, exists y, multi R x y /\ (V y \/ Q y).
Proof.
  intros Ends Cases x; induction (Ends x) as [x _ IH].
  destruct (Cases x) as [| [[y First] |]]; eauto using multi_refl.
  destruct (IH _ First) as (z & ? & ?); eauto using multi_step.
Qed.
End Paths.

Lemma by_measure {X} (f : X -> nat) (P : X -> Prop) :
  (forall x, (forall y, (f y < f x)%nat -> P y) -> P x) -> forall x, P x.
Proof. exact (well_founded_ind (well_founded_ltof X f) P). Qed.
