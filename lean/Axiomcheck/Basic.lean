import Axiomcheck.Definitions

/-!
# Sums, quotients and elections

The facts that every family of theorems uses.
-/

namespace Axiomcheck

/-! ## Quotients -/

theorem div_le_iff {a b c : Rat} (hb : 0 < b) : a / b ≤ c ↔ a ≤ c * b := by
  rw [← Rat.not_lt, Rat.lt_div_iff hb, Rat.not_lt]

theorem le_div_iff {a b c : Rat} (hc : 0 < c) : a ≤ b / c ↔ a * c ≤ b := by
  rw [← Rat.not_lt, Rat.div_lt_iff hc, Rat.not_lt]

theorem div_le_div_iff {a b c d : Rat} (hb : 0 < b) (hd : 0 < d) :
    a / b ≤ c / d ↔ a * d ≤ c * b := by
  rw [le_div_iff hd, show a / b * d = a * d / b by grind, div_le_iff hb]

theorem div_pos {a b : Rat} (ha : 0 < a) (hb : 0 < b) : 0 < a / b :=
  (Rat.lt_div_iff hb).2 (by rwa [Rat.zero_mul])

theorem div_nonneg {a b : Rat} (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a / b := by
  by_cases h : b = 0
  · simp [h, Rat.div_def]
  · exact (le_div_iff (by grind)).2 (by rwa [Rat.zero_mul])

theorem mul_le_mul {a b c d : Rat} (hab : a ≤ b) (hcd : c ≤ d) (ha : 0 ≤ a) (hc : 0 ≤ c) :
    a * c ≤ b * d :=
  Rat.le_trans (Rat.mul_le_mul_of_nonneg_right hab hc)
    (Rat.mul_le_mul_of_nonneg_left hcd (Rat.le_trans ha hab))

theorem one_le_length {α : Type} {xs : List α} (h : xs ≠ []) : (1 : Rat) ≤ (xs.length : Rat) :=
  Rat.natCast_le_natCast (a := 1) |>.2 (List.length_pos_iff.2 h)

/-! ## Sums -/

section
variable {α β : Type} {xs ys : List α} {f g : α → Rat}

@[simp] theorem sumOver_nil : sumOver [] f = 0 := rfl

@[simp] theorem sumOver_cons {x : α} : sumOver (x :: xs) f = f x + sumOver xs f := rfl

@[simp] theorem sumOver_append : sumOver (xs ++ ys) f = sumOver xs f + sumOver ys f := by
  induction xs <;> simp_all [Rat.zero_add, Rat.add_assoc]

theorem sumOver_map {h : β → α} {zs : List β} :
    sumOver (zs.map h) f = sumOver zs fun z => f (h z) := by
  induction zs <;> simp_all

theorem sumOver_congr (h : ∀ x ∈ xs, f x = g x) : sumOver xs f = sumOver xs g :=
  congrArg List.sum (List.map_congr_left h)

theorem sumOver_le (h : ∀ x ∈ xs, f x ≤ g x) : sumOver xs f ≤ sumOver xs g := by
  induction xs with
  | nil => exact Rat.le_refl
  | cons x xs ih => simp only [sumOver_cons, List.forall_mem_cons] at *; grind

theorem sumOver_const {c : Rat} : sumOver xs (fun _ => c) = (xs.length : Rat) * c := by
  induction xs with
  | nil => simp
  | cons x xs ih => simp only [sumOver_cons, List.length_cons, Rat.natCast_add, ih]; grind

theorem sumOver_nonneg (h : ∀ x ∈ xs, 0 ≤ f x) : 0 ≤ sumOver xs f := by
  simpa [sumOver_const] using sumOver_le (f := fun _ => 0) h

theorem sumOver_add : sumOver xs (fun x => f x + g x) = sumOver xs f + sumOver xs g := by
  induction xs <;> simp only [sumOver_cons, sumOver_nil] <;> grind

theorem sumOver_sub : sumOver xs (fun x => f x - g x) = sumOver xs f - sumOver xs g := by
  induction xs <;> simp only [sumOver_cons, sumOver_nil] <;> grind

theorem sumOver_mul {c : Rat} : sumOver xs (fun x => f x * c) = sumOver xs f * c := by
  induction xs <;> simp only [sumOver_cons, sumOver_nil] <;> grind

theorem sumOver_filter {test : α → Bool} :
    sumOver (xs.filter test) f = sumOver xs fun x => if test x then f x else 0 := by
  induction xs with
  | nil => rfl
  | cons x xs ih => by_cases h : test x <;> simp [h, ih, Rat.zero_add]

theorem sumOver_split (test : α → Bool) :
    sumOver xs f = sumOver (xs.filter test) f + sumOver (xs.filter (!test ·)) f := by
  rw [sumOver_filter, sumOver_filter, ← sumOver_add]
  exact sumOver_congr fun x _ => by cases test x <;> simp [Rat.zero_add, Rat.add_zero]

theorem sumOver_perm (h : xs.Perm ys) : sumOver xs f = sumOver ys f := by
  induction h <;> grind [sumOver_cons]

theorem sumOver_erase [BEq α] [LawfulBEq α] {x : α} (h : x ∈ xs) :
    sumOver xs f = f x + sumOver (xs.erase x) f :=
  sumOver_perm (List.perm_cons_erase h)

theorem sumOver_sublist (h : xs.Sublist ys) (nonneg : ∀ y ∈ ys, 0 ≤ f y) :
    sumOver xs f ≤ sumOver ys f := by
  induction h with
  | slnil => exact Rat.le_refl
  | cons | cons_cons => simp only [sumOver_cons, List.forall_mem_cons] at *; grind

theorem le_sumOver {x : α} (h : x ∈ xs) (nonneg : ∀ y ∈ xs, 0 ≤ f y) : f x ≤ sumOver xs f := by
  simpa [Rat.add_zero] using sumOver_sublist (List.singleton_sublist.2 h) nonneg

theorem sumOver_subset [BEq α] [LawfulBEq α] (nodup : xs.Nodup) (h : ∀ x ∈ xs, x ∈ ys)
    (nonneg : ∀ y ∈ ys, 0 ≤ f y) : sumOver xs f ≤ sumOver ys f := by
  induction xs generalizing ys with
  | nil => exact sumOver_nonneg nonneg
  | cons x xs ih =>
    rw [List.nodup_cons] at nodup
    rw [sumOver_cons, sumOver_erase (h x List.mem_cons_self), Rat.add_le_add_left]
    exact ih nodup.2 (fun y hy => (List.mem_erase_of_ne (by grind)).2 (by grind))
      fun y hy => nonneg y (List.mem_of_mem_erase hy)

/-- Among finitely many, one has the least value. -/
theorem exists_least (f : α → Rat) (h : xs ≠ []) : ∃ x ∈ xs, ∀ y ∈ xs, f x ≤ f y := by
  induction xs with
  | nil => exact absurd rfl h
  | cons a xs ih =>
    by_cases empty : xs = []
    · exact ⟨a, by simp [empty]⟩
    · obtain ⟨x, hx, least⟩ := ih empty
      by_cases lower : f a ≤ f x
      · exact ⟨a, by grind⟩
      · exact ⟨x, by grind⟩

end

/-! ## Elections -/

namespace Election
variable {e : Election} {p : Item} {S : List Item}

theorem Valid.items_nodup (h : e.Valid) : e.items.Nodup := h.1
theorem Valid.voters_nodup (h : e.Valid) : e.voters.Nodup := h.2.2.1
theorem Valid.one_le_voters (h : e.Valid) : (1 : Rat) ≤ e.voters.length := one_le_length h.2.2.2.1
theorem Valid.one_le_limit (h : e.Valid) : 1 ≤ e.limit := h.2.2.2.2.1.1
theorem Valid.one_le_cost (h : e.Valid) (hp : p ∈ e.items) : 1 ≤ e.cost p := (h.2.2.2.2.2 p hp).1

theorem Valid.limit_nonneg (h : e.Valid) : 0 ≤ e.limit := by
  have := h.one_le_limit; grind

theorem Valid.cost_pos (h : e.Valid) (hp : p ∈ e.items) : 0 < e.cost p := by
  have := h.one_le_cost hp; grind

theorem Valid.costOf_nonneg (h : e.Valid) (hS : ∀ p ∈ S, p ∈ e.items) : 0 ≤ e.costOf S :=
  sumOver_nonneg fun p hp => Rat.le_of_lt (h.cost_pos (hS p hp))

@[simp] theorem costOf_nil : e.costOf [] = 0 := rfl
@[simp] theorem costOf_cons : e.costOf (p :: S) = e.cost p + e.costOf S := rfl

@[simp] theorem costOf_append {T : List Item} : e.costOf (S ++ T) = e.costOf S + e.costOf T :=
  sumOver_append

theorem mem_supporters {v : Voter} : v ∈ e.supporters p ↔ v ∈ e.voters ∧ e.approves v p :=
  List.mem_filter

theorem got_cons {v : Voter} :
    e.got v (p :: S) = if e.approves v p then p :: e.got v S else e.got v S :=
  List.filter_cons

end Election

end Axiomcheck
