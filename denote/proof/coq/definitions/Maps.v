(** Memories and contexts. *)
Definition partial_map (A : Type) : Type := string -> option A.
Definition empty {A : Type} : partial_map A := fun _ => None.
Definition lookup {A : Type} (m : partial_map A) (x : string) : option A := m x.
Definition update {A : Type} (m : partial_map A) (x : string) (v : A) : partial_map A :=
  fun y => if String.eqb x y then Some v else m y.
