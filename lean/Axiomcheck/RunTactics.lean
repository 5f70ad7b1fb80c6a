import Axiomcheck.Bids
import Axiomcheck.Inequalities
import Axiomcheck.Ranks

/-!
# Certifying what ranked and bidding rules do under a change

`certify` applies the theorem that has the shape of the claim. It then unfolds the rule's own
definitions in the hypotheses, and takes these apart into inequalities.
-/

namespace Axiomcheck

namespace Bidding
variable {test : Prop} [Decidable test] {one other made : Option Bid} {a b : Bid}
  {claim : Bid → Prop}

theorem ifBids_none : IfBids none claim ↔ True := by simp [IfBids]
theorem ifBids_some : IfBids (some b) claim ↔ claim b := by simp [IfBids]

theorem ifBids_ite : IfBids (if test then one else other) claim ↔
    (test → IfBids one claim) ∧ (¬ test → IfBids other claim) := by
  split <;> simp [*]

theorem undercuts_none : Undercuts made none ↔ True := by simp [Undercuts]
theorem none_undercuts : Undercuts none (some b) ↔ False := by simp [Undercuts]
theorem some_undercuts : Undercuts (some a) (some b) ↔ a.price ≤ b.price := by simp [Undercuts]

theorem undercuts_ite : Undercuts made (if test then one else other) ↔
    (test → Undercuts made one) ∧ (¬ test → Undercuts made other) := by
  split <;> simp [*]

theorem ite_undercuts : Undercuts (if test then one else other) made ↔
    (test → Undercuts one made) ∧ (¬ test → Undercuts other made) := by
  split <;> simp [*]

theorem isSome_ite : (if test then one else other).isSome ↔
    (test → one.isSome) ∧ (¬ test → other.isSome) := by
  split <;> simp [*]

end Bidding

theorem add_sub_self {a b : Rat} : a + b - a = b := by grind

/-- Takes a hypothesis apart, and tries each of its alternatives in turn. -/
syntax "by_inequalities" : tactic

macro_rules
  | `(tactic| by_inequalities) => `(tactic| first
    | done
    | with_reducible exact True.intro
    | ((with_reducible show ∀ _, _) ; intro _; by_inequalities)
    | (with_reducible refine And.intro ?_ ?_) <;> by_inequalities
    | ((with_reducible refine Or.inl ?_); by_inequalities)
    | ((with_reducible refine Or.inr ?_); by_inequalities)
    | (fail_if_success with_reducible first | show _ ∧ _ | show _ ∨ _ | show ∀ _, _
       inequality))

open Ranked in
/-- Proves a hypothesis about a rank and a satisfaction function with these definitions. -/
macro "compare_ranks" "[" names:ident,* "]" : tactic => `(tactic|
  (simp only [$[$names:ident],*, Outranks, Rises, Additive, ForGains, firstGain, series,
    Rat.natCast_add, Rat.natCast_ofNat, Rat.add_sub_cancel, add_sub_self, Rat.pow_succ,
    Rat.pow_zero, Rat.one_mul]) <;> by_inequalities)

open Bidding in
/-- Proves a hypothesis about a first balance and a bid with these definitions. -/
macro "compare_bids" "[" names:ident,* "]" : tactic => `(tactic|
  (simp only [$[$names:ident],*, NoDebts, Favouring, Welcoming, Levels, IgnoresVoters, Sound,
    Scaled, Solvent, ifBids_none, ifBids_some, ifBids_ite, undercuts_none, none_undercuts,
    some_undercuts, undercuts_ite, ite_undercuts, isSome_ite, Option.isSome_some,
    Option.isSome_none, and_imp, true_imp_iff, implies_true, and_true, true_and, reduceCtorEq,
    ne_eq, not_false_eq_true, Rat.pow_succ, Rat.pow_zero, Rat.one_mul]) <;> by_inequalities)

macro_rules
  | `(tactic| certify [$names,*]) => `(tactic|
    (with_reducible first
      | apply Ranked.discount | apply Ranked.splitting | apply Ranked.merging
      | apply Ranked.support | apply Ranked.supportNewVoter
      | apply Ranked.clones | apply Ranked.withdrawal
      | apply Ranked.exhaustive | apply Ranked.budgetMonotonicity) <;> compare_ranks [$names,*])

macro_rules
  | `(tactic| certify [$names,*]) => `(tactic|
    (with_reducible first
      | apply Bidding.discount | apply Bidding.splitting | apply Bidding.merging
      | apply Bidding.support | apply Bidding.supportNewVoter | apply Bidding.limitMonotonicity
      | apply Bidding.clones | apply Bidding.withdrawal
      | apply Bidding.exhaustive | apply Bidding.budgetMonotonicity) <;> compare_bids [$names,*])

end Axiomcheck
