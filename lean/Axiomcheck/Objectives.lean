import Axiomcheck.Figures

/-!
# Monotone and separable objectives

The total, the product, the least and the leximin order all keep a comparison when the same voter
is added to both sides. That is all that the theorems about optimising rules need of them.
-/

namespace Axiomcheck

variable {objective : Objective} {f : Satisfaction} {x y z : Rat} {xs ys zs : List Rat}
  {each : Rat → Rat} {N M : List Voter} {a b : Voter → Rat}

/-- A number that a voter's satisfaction can be. -/
def Attained (f : Satisfaction) (x : Rat) : Prop := ∃ got : Figures, got.Possible ∧ f got = x

theorem singleton_lt : [x] < [y] ↔ x < y := by simp [List.cons_lt_cons_iff]

theorem singleton_le : [x] ≤ [y] ↔ x ≤ y := by rw [← List.not_lt, singleton_lt, Rat.not_lt]

/-- The objective respects `order`: for one voter, and when one more voter is added. -/
structure Respects (order : List Rat → List Rat → Prop) (objective : Objective) (f : Satisfaction) :
    Prop where
  single {x y : Rat} : Attained f x → Attained f y → order [x] [y] →
    order (objective [x]) (objective [y])
  cons {z : Rat} {xs ys : List Rat} : Attained f z → xs ≠ [] → xs.length = ys.length →
    order (objective xs) (objective ys) → order (objective (z :: xs)) (objective (z :: ys))

structure Separable (objective : Objective) (f : Satisfaction) : Prop where
  perm {xs ys : List Rat} : xs.Perm ys → objective xs = objective ys
  weakly : Respects (· ≤ ·) objective f

structure StrictlySeparable (objective : Objective) (f : Satisfaction) : Prop
    extends Separable objective f where
  strictly : Respects (· < ·) objective f

/-- If no voter loses, the objective does not fall. -/
def Monotone (objective : Objective) (f : Satisfaction) : Prop :=
  ∀ (N : List Voter) (a b : Voter → Rat), (∀ v ∈ N, Attained f (a v)) →
    (∀ v ∈ N, Attained f (b v)) → (∀ v ∈ N, a v ≤ b v) → objective (N.map a) ≤ objective (N.map b)

theorem Respects.append {order} (h : Respects order objective f)
    (attained : ∀ v ∈ M, Attained f (a v)) (some : xs ≠ []) (length : xs.length = ys.length)
    (old : order (objective xs) (objective ys)) :
    order (objective (M.map a ++ xs)) (objective (M.map a ++ ys)) := by
  induction M with
  | nil => exact old
  | cons v M ih =>
    have ⟨first, others⟩ := List.forall_mem_cons.1 attained
    exact h.cons first (by simp [some]) (by simp [length]) (ih others)

/-- A comparison for the voters `M` carries over to all, if the others `N` compare the same way. -/
theorem Separable.union (h : Separable objective f) (ha : ∀ v ∈ N, Attained f (a v))
    (hb : ∀ v ∈ M, Attained f (b v)) (some : M ≠ [])
    (others : objective (N.map a) ≤ objective (N.map b))
    {order} (respects : Respects order objective f)
    (chain : ∀ {p q r}, order p q → q ≤ r → order p r)
    (own : order (objective (M.map a)) (objective (M.map b))) :
    order (objective ((M ++ N).map a)) (objective ((M ++ N).map b)) := by
  by_cases empty : N = []
  · simpa only [empty, List.append_nil] using own
  rw [List.map_append, List.map_append, h.perm List.perm_append_comm]
  refine chain (respects.append ha (by simpa) (by simp) own) ?_
  rw [h.perm List.perm_append_comm]
  exact h.weakly.append hb (by simpa) (by simp) others

theorem Separable.with_voter (h : Separable objective f) {v : Voter}
    (ha : ∀ u ∈ v :: N, Attained f (a u)) (hb : Attained f (b v)) (own : a v ≤ b v)
    (others : objective (N.map a) ≤ objective (N.map b)) :
    objective ((v :: N).map a) ≤ objective ((v :: N).map b) :=
  have ⟨first, rest⟩ := List.forall_mem_cons.1 ha
  h.union (M := [v]) rest (by simpa) (by simp) others h.weakly List.le_trans
    (h.weakly.single first hb (singleton_le.2 own))

theorem Separable.monotone (h : Separable objective f) : Monotone objective f := by
  intro N a b ha hb more
  induction N with
  | nil => exact List.le_refl _
  | cons v N ih =>
    exact h.with_voter ha (hb v List.mem_cons_self) (more v List.mem_cons_self)
      (ih (by grind) (by grind) (by grind))

theorem lt_of_lt_of_le {p q r : List Rat} (one : p < q) (other : q ≤ r) : p < r :=
  List.not_le.1 fun h => List.le_trans other h one

/-! ## The usual objectives -/

/-- The function rises with a voter's satisfaction. -/
def RisesOn (f : Satisfaction) (each : Rat → Rat) : Prop :=
  ∀ one other : Figures, one.Possible → other.Possible → f one < f other →
    each (f one) < each (f other)

theorem RisesOn.lt (h : RisesOn f each) :
    Attained f x → Attained f y → x < y → each x < each y := by
  rintro ⟨one, first, rfl⟩ ⟨other, second, rfl⟩
  exact h one other first second

theorem RisesOn.le (h : RisesOn f each) (hx : Attained f x) (hy : Attained f y) (le : x ≤ y) :
    each x ≤ each y := by
  have := h.lt hx hy
  grind only

theorem StrictlySeparable.sum (rises : RisesOn f each) :
    StrictlySeparable (fun s => [sumOver s each]) f where
  perm h := by rw [sumOver_perm h]
  weakly := by
    constructor <;> simp only [singleton_le, sumOver_cons, sumOver_nil, Rat.add_zero]
    · exact rises.le
    · grind only
  strictly := by
    constructor <;> simp only [singleton_lt, sumOver_cons, sumOver_nil, Rat.add_zero]
    · exact rises.lt
    · grind only

theorem product_cons : product (x :: xs) = x * product xs := rfl

theorem StrictlySeparable.product (rises : RisesOn f each)
    (positive : ∀ got : Figures, got.Possible → 0 < each (f got)) :
    StrictlySeparable (fun s => [product (s.map each)]) f := by
  have sign {z} : Attained f z → 0 < each z := fun ⟨got, h, same⟩ => same ▸ positive got h
  have one : Axiomcheck.product [] = 1 := rfl
  refine ⟨⟨fun h => ?_, ?_⟩, ?_⟩
  · congr 1
    induction h <;> grind [product_cons]
  · constructor <;>
      simp only [singleton_le, List.map_cons, List.map_nil, product_cons, one, Rat.mul_one]
    · exact rises.le
    · exact fun hz _ _ old => Rat.mul_le_mul_of_nonneg_left old (Rat.le_of_lt (sign hz))
  · constructor <;>
      simp only [singleton_lt, List.map_cons, List.map_nil, product_cons, one, Rat.mul_one]
    · exact rises.lt
    · exact fun hz _ _ old => Rat.mul_lt_mul_of_pos_left old (sign hz)

theorem least_cons (some : xs ≠ []) : least (x :: xs) = min x (least xs) :=
  match xs with
  | _ :: _ => congrArg Figures.cheapest Ranked.figures_cons

theorem Separable.least (rises : RisesOn f each) :
    Separable (fun s => [least (s.map each)]) f where
  perm h := congrArg ([·.cheapest]) (Figures.of_perm (h.map each))
  weakly := by
    constructor <;> simp only [singleton_le, List.map_cons]
    · exact rises.le
    · intro z xs ys _ some length old
      rw [least_cons (by simpa), least_cons (by grind [List.map_eq_nil_iff, List.length_pos_iff])]
      exact Inequality.min Rat.le_refl old

/-! ## Leximin -/

def inserted (z : Rat) : List Rat → List Rat
  | [] => [z]
  | x :: xs => if x < z then x :: inserted z xs else z :: x :: xs

theorem inserted_perm : (inserted z xs).Perm (z :: xs) := by
  induction xs <;> grind [inserted]

theorem inserted_sorted (sorted : xs.Pairwise (· ≤ ·)) : (inserted z xs).Pairwise (· ≤ ·) := by
  induction xs with
  | nil => simp [inserted]
  | cons x xs ih =>
    have members y := (inserted_perm (z := z) (xs := xs)).mem_iff (a := y)
    rw [inserted]
    split <;> simp only [List.pairwise_cons, List.mem_cons] at * <;> grind only

theorem inserted_eq (sorted : xs.Pairwise (· ≤ ·)) :
    xs.filter (· < z) ++ z :: xs.filter (z ≤ ·) = inserted z xs := by
  induction xs with
  | nil => rfl
  | cons x xs ih =>
    have ⟨first, rest⟩ := List.pairwise_cons.1 sorted
    by_cases h : x < z
    · simp [inserted, h, Rat.not_le.2 h, ih rest]
    · rw [inserted, if_neg h, List.filter_eq_nil_iff.2 (by grind),
        List.filter_eq_self.2 (by grind)]
      rfl

theorem ascending_sorted : (ascending xs).Pairwise (· ≤ ·) := by
  induction xs with
  | nil => exact .nil
  | cons x xs ih => exact (inserted_eq ih ▸ inserted_sorted ih :)

theorem ascending_cons : ascending (z :: xs) = inserted z (ascending xs) :=
  inserted_eq ascending_sorted

theorem ascending_perm : (ascending xs).Perm xs := by
  induction xs with
  | nil => exact .nil
  | cons x xs ih => exact ascending_cons ▸ inserted_perm.trans (ih.cons x)

theorem inserted_lt (length : xs.length = ys.length) (h : xs < ys) :
    inserted z xs < inserted z ys := by
  induction xs generalizing ys with
  | nil => simp [List.eq_nil_of_length_eq_zero length.symm] at h
  | cons x xs ih =>
    cases ys with
    | nil => simp at length
    | cons y ys =>
      have ih := @ih ys (by simpa using length)
      simp only [inserted]
      split <;> split <;> simp only [List.cons_lt_cons_iff] at h ⊢ <;> grind only

theorem StrictlySeparable.leximin : StrictlySeparable ascending f := by
  have cons {z xs ys} (length : List.length xs = List.length ys) (h : ascending xs < ascending ys) :
      ascending (z :: xs) < ascending (z :: ys) := by
    rw [ascending_cons, ascending_cons]
    exact inserted_lt (by simpa only [ascending_perm.length_eq] using length) h
  refine ⟨⟨fun h => ?_, fun _ _ h => h, fun _ _ length h => ?_⟩, fun _ _ h => h, fun _ _ => cons⟩
  · exact List.Perm.eq_of_pairwise (fun _ _ _ _ => Rat.le_antisymm) ascending_sorted
      ascending_sorted (ascending_perm.trans (h.trans ascending_perm.symm))
  · rcases List.le_iff_lt_or_eq.1 h with lt | same
    · exact List.le_of_lt (cons length lt)
    · rw [ascending_cons, ascending_cons, same]
      exact List.le_refl _

end Axiomcheck
