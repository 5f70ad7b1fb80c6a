import Axiomcheck.OptimaItems
import Axiomcheck.OptimaVoters
import Axiomcheck.RunTactics

/-!
# Certifying optimising rules

`certify` applies the theorem that has the shape of the claim, and then the lemma that has the shape
of the objective. What remains are inequalities about the satisfaction function.
-/

namespace Axiomcheck
open Optimising Ranked

/-- Proves a hypothesis about satisfaction functions with these definitions. -/
macro "compare_worths" "[" names:ident,* "]" : tactic => `(tactic|
  (simp only [$[$names:ident],*, RisesOn, Grows, ForGains, firstGain, OneAndTwo, Follows,
    Figures.Possible, series, Rat.natCast_add, Rat.natCast_ofNat, Rat.add_sub_cancel, add_sub_self,
    imp_self, implies_true, Rat.add_lt_add_left, Rat.pow_succ, Rat.pow_zero, Rat.one_mul])
  <;> by_inequalities)

theorem add_pos_right {a b : Rat} (left : 0 < a) (right : 0 ≤ b) : 0 < a + b := by grind
theorem add_pos_left {a b : Rat} (left : 0 ≤ a) (right : 0 < b) : 0 < a + b := by grind

macro_rules
  | `(tactic| inequality) => `(tactic|
    (with_reducible first | apply series_le | apply series_lt | apply series_nonneg)
      <;> by_inequalities)

macro_rules
  | `(tactic| inequality) => `(tactic| first
    | inequality_by add_pos_right | inequality_by add_pos_left)

/-- Proves a hypothesis about an objective, or else about satisfaction functions. -/
syntax "by_objective" "[" ident,* "]" : tactic

macro_rules
  | `(tactic| by_objective [$names,*]) => `(tactic| first
    | ((with_reducible apply Separable.monotone); by_objective [$names,*])
    | ((with_reducible apply StrictlySeparable.toSeparable); by_objective [$names,*])
    | ((with_reducible apply Cancels.of_strict); by_objective [$names,*])
    | (with_reducible first | show Separable _ _ | show StrictlySeparable _ _ | show Cancels _ _ _
       first
        | exact StrictlySeparable.leximin
        | (first
            | apply StrictlySeparable.sum | apply StrictlySeparable.product
            | apply Separable.least | apply Cancels.least) <;> compare_worths [$names,*])
    | compare_worths [$names,*])

macro_rules
  | `(tactic| certify [$names,*]) => `(tactic|
    (with_reducible first
      | apply Optimising.hasWinners | apply Optimising.budgetMonotonicity | apply Optimising.pareto
      | apply Optimising.discount | apply Optimising.splitting | apply Optimising.merging
      | apply Optimising.clones | apply Optimising.withdrawal | apply Optimising.support
      | apply Optimising.supportNewVoter | apply Optimising.supportSetNewVoter
      | apply Optimising.consistency) <;> by_objective [$names,*])

macro_rules
  | `(tactic| certify [$names,*]) => `(tactic| first
    | (with_reducible apply Optimising.participation (related := (· ≤ ·)))
      <;> by_objective [$names,*]
    | (with_reducible apply Optimising.participation (related := (· < ·)))
      <;> by_objective [$names,*])

end Axiomcheck
