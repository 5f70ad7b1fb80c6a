import Axiomcheck.Basic

/-!
# A tactic for small inequalities

`grind` decides linear arithmetic, but knows little of products and quotients. `inequality` takes
those apart by their signs and their monotonicity, and leaves the rest to `grind`.
-/

namespace Axiomcheck.Inequality
variable {a b c d : Rat}

theorem add (left : a ≤ c) (right : b ≤ d) : a + b ≤ c + d := by grind
theorem sub (left : a ≤ c) (right : d ≤ b) : a - b ≤ c - d := by grind
theorem add_right (left : a ≤ c) (right : 0 ≤ d) : a ≤ c + d := by grind
theorem sub_nonneg (h : a ≤ b) : 0 ≤ b - a := by grind
theorem min (left : a ≤ c) (right : b ≤ d) : min a b ≤ min c d := by grind
theorem max (left : a ≤ c) (right : b ≤ d) : max a b ≤ max c d := by grind

theorem pos_of_one_le (h : 1 ≤ a) : 0 < a := by grind

theorem cross (h : a * d ≤ c * b) (hb : 0 < b) (hd : 0 < d) : a / b ≤ c / d :=
  (div_le_div_iff hb hd).2 h

theorem div (below : d ≤ b) (above : a ≤ c) (pos : 0 < d) (nonneg : 0 ≤ a) : a / b ≤ c / d :=
  (div_le_div_iff (by grind) pos).2 (mul_le_mul above below nonneg (Rat.le_of_lt pos))

theorem div_right (above : a ≤ c) (pos : 0 < b) : a / b ≤ c / b :=
  (div_le_div_iff pos pos).2 (Rat.mul_le_mul_of_nonneg_right above (Rat.le_of_lt pos))

theorem div_nonpos (below : b ≤ d) (nonpos : c ≤ 0) (above : a ≤ c) (pos : 0 < b) :
    a / b ≤ c / d := by
  have := div (a := -c) (c := -a) below (by grind) pos (by grind)
  grind

theorem mul_div {x y : Rat} (left : x ≤ y) (right : a / b ≤ c / d) (hx : 0 ≤ x) (h : 0 ≤ a / b) :
    x * a / b ≤ y * c / d := by
  simpa only [Rat.div_def, Rat.mul_assoc] using mul_le_mul left right hx h

theorem div_mul {x y : Rat} (left : x ≤ y) (right : a / b ≤ c / d) (hx : 0 ≤ x) (h : 0 ≤ a / b) :
    a * x / b ≤ c * y / d := by
  simpa only [Rat.mul_comm x, Rat.mul_comm y] using mul_div left right hx h

/-- Linear arithmetic with cases, and equations of fields. -/
macro "linear" : tactic => `(tactic| grind only [Rat.min_def, Rat.max_def])

/-- Proves an inequality between rationals from those at hand. -/
syntax "inequality" : tactic

/-- Applies a lemma whose conclusion has the shape of the goal, and proves its hypotheses. -/
macro "inequality_by " name:ident : tactic =>
  `(tactic| (with_reducible apply $name) <;> inequality)

-- A failing `linear` is slow, so the rules that mostly succeed on quotients come before it.
macro_rules
  | `(tactic| inequality) => `(tactic| first
    | with_reducible first | assumption | exact Rat.le_refl | exact pos_of_one_le (by assumption)
    | inequality_by Rat.neg_le_neg | inequality_by div_nonneg | inequality_by div_right
    | (with_reducible apply cross) <;>
      first | with_reducible exact pos_of_one_le (by assumption) | linear
    | linear
    | inequality_by div | inequality_by mul_div | inequality_by div_mul | inequality_by div_nonpos
    | ((with_reducible show (_ / _ : Rat) ≤ _ / _)
       simp (disch := linear) only [↓div_le_div_iff, div_le_iff, le_div_iff] at *
       linear)
    | inequality_by Rat.mul_nonneg | inequality_by sub_nonneg
    | inequality_by Rat.mul_pos | inequality_by div_pos
    | inequality_by Rat.mul_le_mul_of_nonneg_left | inequality_by Rat.mul_le_mul_of_nonneg_right
    | inequality_by mul_le_mul
    | inequality_by add | inequality_by sub | inequality_by add_right
    | inequality_by Inequality.min | inequality_by Inequality.max
    | split <;> inequality)

end Axiomcheck.Inequality
