(** A meaning relates a memory to what it gives there. It relates it to nothing where it goes
    wrong or does not end. *)
Definition meaning : Type := memory -> element -> Prop.
Definition nothing : meaning := fun _ _ => False.
Definition constant (c : element) : meaning := fun _ d => d = c.
Definition identity : meaning := fun m d => d = Memory m.
Definition variable (x : string) : meaning :=
  fun m d => exists v, lookup m x = Some v /\ element_of v = Some d.
Definition store (x : string) (a : meaning) : meaning :=
  fun m d => exists e v, a m e /\ entry_of e = Some v /\ d = Memory (update m x v).
Definition compose (a b : meaning) : meaning := fun m d => exists m', a m (Memory m') /\ b m' d.
Definition cond (test a b : meaning) : meaning :=
  fun m d => test m (Boolean true) /\ a m d \/ test m (Boolean false) /\ b m d.
Definition lift1 (f : element -> option element) (a : meaning) : meaning :=
  fun m d => exists x, a m x /\ f x = Some d.
Definition lift2 (f : element -> element -> option element) (a b : meaning) : meaning :=
  fun m d => exists x y, a m x /\ b m y /\ f x y = Some d.
Definition lift3 (f : element -> element -> element -> option element) (a b c : meaning) : meaning :=
  fun m d => exists x y z, a m x /\ b m y /\ c m z /\ f x y z = Some d.

(** The least fixed point is what all the meanings that [F] does not enlarge have in common. *)
Definition below (a b : meaning) : Prop := forall m d, a m d -> b m d.
Definition fixpoint (F : meaning -> meaning) : meaning :=
  fun m d => forall w, below (F w) w -> w m d.
