import Axiomcheck.Inequalities
import Axiomcheck.Ranks

/-!
# Comparing the worth of sets

A satisfaction function reads four figures. So each comparison of sets that a theorem needs comes
down to inequalities between a few numbers.
-/

namespace Axiomcheck
open Ranked

variable {f g : Satisfaction} {xs ys zs : List Rat} {a b c : Rat}

theorem Figures.of_perm (h : xs.Perm ys) : Figures.of xs = Figures.of ys := by
  induction h with
  | nil => rfl
  | trans _ _ one other => exact one.trans other
  | @cons x xs ys perm ih =>
    match xs, ys with
    | [], [] => rfl
    | [], _ :: _ | _ :: _, [] => simp at perm
    | _ :: _, _ :: _ => rw [figures_cons, figures_cons, ih]
  | swap x y xs =>
    cases xs <;> simp only [figures_cons, figures_single, Figures.mk.injEq, true_and] <;>
      grind only [Rat.min_def, Rat.max_def]

/-- No cost is below 1. -/
abbrev Whole (costs : List Rat) : Prop := ∀ c ∈ costs, 1 ≤ c

/-- What holds of the figures of every set. -/
def Figures.Possible (got : Figures) : Prop :=
  ((got.count : Rat) = 0 ∧ got.cost = 0 ∧ got.cheapest = 0 ∧ got.dearest = 0) ∨
  (1 ≤ (got.count : Rat) ∧ 1 ≤ got.cheapest ∧ got.cheapest ≤ got.dearest ∧
    got.dearest ≤ got.cost ∧ got.count ≤ got.cost)

theorem Whole.possible (whole : Whole xs) : (Figures.of xs).Possible :=
  match xs with
  | [] => .inl ⟨rfl, rfl, rfl, rfl⟩
  | _ :: _ => .inr (figures_bounds whole)

theorem Whole.append (one : Whole xs) (other : Whole ys) : Whole (xs ++ ys) :=
  List.forall_mem_append.2 ⟨one, other⟩

theorem Whole.one_le_sum (whole : Whole (a :: xs)) : 1 ≤ (a :: xs).sum := by
  have := figures_bounds whole
  have same : (Figures.of (a :: xs)).cost = (a :: xs).sum := rfl
  grind only

/-! ## Series -/

section
variable {weight : Rat → Rat} {m n : Nat}

theorem one_le_succ : (1 : Rat) ≤ (n + 1 : Nat) := Rat.natCast_le_natCast (a := 1) |>.2 (by omega)

theorem series_le (signs : ∀ k, 1 ≤ k → 0 ≤ weight k) (h : (m : Rat) ≤ n) :
    series weight m ≤ series weight n := by
  induction Rat.natCast_le_natCast.1 h with
  | refl => exact Rat.le_refl
  | @step k below ih =>
    exact Inequality.add_right (ih (Rat.natCast_le_natCast.2 below)) (signs _ one_le_succ)

theorem series_lt (signs : ∀ k, 1 ≤ k → 0 < weight k) (h : (m : Rat) < n) :
    series weight m < series weight n := by
  have later : series weight (m + 1) ≤ series weight n :=
    series_le (fun k hk => Rat.le_of_lt (signs k hk))
      (Rat.natCast_le_natCast.2 (Rat.natCast_lt_natCast.1 h))
  have := signs _ (one_le_succ (n := m))
  rw [series] at later
  grind only

theorem series_nonneg (signs : ∀ k, 1 ≤ k → 0 ≤ weight k) : 0 ≤ series weight n :=
  series_le (m := 0) signs (Rat.natCast_le_natCast.2 (Nat.zero_le n))

end

/-! ## Exchanging some items for others -/

/-- Whatever else a voter has, items of the costs `xs` are worth no more than those of `ys`. -/
def Below (f : Satisfaction) (xs ys : List Rat) : Prop :=
  ∀ rest, Whole rest → f (Figures.of (xs ++ rest)) ≤ f (Figures.of (ys ++ rest))

namespace Below

theorem refl : Below f xs xs := fun _ _ => Rat.le_refl

theorem trans (one : Below f xs ys) (other : Below f ys zs) : Below f xs zs :=
  fun rest whole => Rat.le_trans (one rest whole) (other rest whole)

theorem of_perm (h : xs.Perm ys) : Below f xs ys := fun rest _ => by
  rw [Figures.of_perm (h.append_right rest)]
  exact Rat.le_refl

theorem cons (h : Below f xs ys) (whole : 1 ≤ a) : Below f (a :: xs) (a :: ys) := by
  intro rest more
  simpa only [Figures.of_perm List.perm_middle, List.cons_append] using
    h (a :: rest) (List.forall_mem_cons.2 ⟨whole, more⟩)

theorem single (h : ForGains f fun gain => gain a ≤ gain b) : Below f [a] [b] := by
  intro rest whole
  have := h.added whole
  simp only [added, List.singleton_append] at this ⊢
  grind only

end Below

/-- No further item lowers the worth. -/
def Grows (f : Satisfaction) : Prop := ∀ c, 1 ≤ c → ForGains f fun gain => 0 ≤ gain c

theorem Grows.below (grows : Grows f) (whole : Whole xs) : Below f [] xs := by
  induction xs with
  | nil => exact .refl
  | cons x xs ih =>
    have ⟨first, others⟩ := List.forall_mem_cons.1 whole
    refine Below.trans (fun rest more => ?_) ((ih others).cons first)
    have := (grows x first).added more
    simp only [added, List.singleton_append, List.nil_append] at this ⊢
    grind only

/-- How one item of cost `c` relates to two of the costs `a` and `b`, whatever else a voter has. -/
def OneAndTwo (f : Satisfaction) (related : Rat → Rat → Prop) (c a b : Rat) : Prop :=
  related (f ⟨1, c, c, c⟩) (f ⟨1 + 1, a + b, min a b, max a b⟩) ∧
  ∀ (k : Nat) (total low high : Rat),
    1 ≤ (k : Rat) → 1 ≤ low → low ≤ high → high ≤ total → k ≤ total →
    related (f ⟨k + 1, c + total, min c low, max c high⟩)
      (f ⟨k + 1 + 1, a + (b + total), min a (min b low), max a (max b high)⟩)

theorem OneAndTwo.related {related} (h : OneAndTwo f related c a b) (rest : List Rat)
    (whole : Whole rest) :
    related (f (Figures.of (c :: rest))) (f (Figures.of (a :: b :: rest))) := by
  cases rest with
  | nil => simpa only [figures_cons, figures_single] using h.1
  | cons x xs =>
    have ⟨h1, h2, h3, h4, h5⟩ := figures_bounds whole
    simpa only [figures_cons] using h.2 _ _ _ _ h1 h2 h3 h4 h5

theorem below_parts (h : ∀ a b, 1 ≤ a → 1 ≤ b → OneAndTwo f (· ≤ ·) (a + b) a b)
    (some : xs ≠ []) (whole : Whole xs) : Below f [xs.sum] xs := by
  induction xs with
  | nil => exact absurd rfl some
  | cons x xs ih =>
    have ⟨first, others⟩ := List.forall_mem_cons.1 whole
    cases xs with
    | nil => simpa [Rat.add_zero] using Below.refl
    | cons y ys =>
      exact Below.trans (ys := [x, (y :: ys).sum])
        (h _ _ first (Whole.one_le_sum others)).related ((ih (by simp) others).cons first)

theorem below_whole (h : ∀ a b, 1 ≤ a → 1 ≤ b → OneAndTwo f (fun one two => two ≤ one) (a + b) a b)
    (some : xs ≠ []) (whole : Whole xs) : Below f xs [xs.sum] := fun rest more =>
  Rat.neg_le_neg_iff.1 <| below_parts (f := fun got => -f got)
    (fun a b ha hb => by simpa only [OneAndTwo, Rat.neg_le_neg_iff] using h a b ha hb)
    some whole rest more

/-! ## In an election -/

namespace Election
variable {e : Election} {S T : List Item} {v : Voter}

theorem worth_perm (h : S.Perm T) : e.worth f S = e.worth f T :=
  congrArg f (Figures.of_perm (h.map _))

theorem satisfaction_perm (h : S.Perm T) : e.satisfaction f v S = e.satisfaction f v T :=
  worth_perm (h.filter _)

theorem worth_le (grows : Grows f) (one : S.Nodup) (other : T.Nodup) (inside : ∀ p ∈ S, p ∈ T)
    (whole : ∀ p ∈ T, 1 ≤ e.cost p) : e.worth f S ≤ e.worth f T := by
  have parts : (T.filter (· ∉ S) ++ S).Perm T := by
    refine (List.perm_ext_iff_of_nodup ?_ other).2 (by grind)
    exact List.nodup_append.2 ⟨other.filter _, one, by grind⟩
  rw [← worth_perm parts, worth, worth, List.map_append]
  exact grows.below (List.forall_mem_map.2 (by grind)) _ (List.forall_mem_map.2 (by grind))

end Election

end Axiomcheck
