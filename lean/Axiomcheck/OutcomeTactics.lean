import Axiomcheck.Loads
import Axiomcheck.Optima
import Axiomcheck.RunTactics
import Axiomcheck.Shares

/-!
# Certifying axioms about one outcome

`certify` picks the guarantee that implies the axiom, and follows the shape of the rule down to a
part that gives it. What remains are inequalities about that part's bid and the satisfaction.
-/

namespace Axiomcheck

theorem Feasible.optimising {objective f} : Feasible (optimising objective f) :=
  ⟨fun _ _ _ wins => wins.1,
    fun _ sane => Optimising.exists_winner ⟨sane.nodup, sane.limit, sane.cost⟩⟩

/-- A rule that picks among winners which leave no room is never asked for a larger budget. -/
theorem budgetMonotonicity_of_wider {wider : Rule} (h : Satisfies wider exhaustive) (r : Rule)
    (picks : ∀ e W, r e W → wider e W) : Satisfies r budgetMonotonicity :=
  budgetMonotonicity_of_exhaustive fun e valid W wins => h e valid W (picks e W wins)

/-- Proves that a rule has winners, and that they are budgets. -/
syntax "by_parts" : tactic

macro_rules
  | `(tactic| by_parts) => `(tactic|
    (with_reducible first
      | apply Feasible.bidding | apply Feasible.ranked | apply Feasible.optimising
      | apply Feasible.reruns | apply Feasible.staged | apply Feasible.either) <;> by_parts)

open Bidding Ranked in
/-- Proves a hypothesis about a bid, a worth or a satisfaction function with these definitions. -/
macro "compare_payments" "[" names:ident,* "]" : tactic => `(tactic|
  (simp only [$[$names:ident],*, Shares.Buys, Shares.Covered, Shares.Ordered, Loads.Spreads,
    Loads.Loaded, Loads.level, Worth, Sums, Counts, alone, ForGains, firstGain, ifBids_none,
    ifBids_some, ifBids_ite, isSome_ite, Option.isSome_some, Option.isSome_none, and_imp,
    true_imp_iff, false_imp_iff, imp_self, implies_true, and_true, true_and, true_or, or_true,
    reduceCtorEq, ne_eq, not_false_eq_true, Update.pay.injEq, Update.reset.injEq, Rat.natCast_add,
    Rat.natCast_ofNat, Rat.neg_le_neg_iff, Rat.pow_succ, Rat.pow_zero, Rat.one_mul])
  <;> by_inequalities)

/-- Proves that a guarantee always holds, or a hypothesis of a theorem that says so. -/
syntax "by_guarantees" "[" ident,* "]" : tactic

/-- Applies a theorem whose conclusion has the shape of the goal, and proves its hypotheses. -/
macro "guarantee_by " name:term:max " [" names:ident,* "]" : tactic =>
  `(tactic| (with_reducible apply $name) <;> by_guarantees [$names,*])

macro_rules
  | `(tactic| by_guarantees [$names,*]) => `(tactic| first
    | by_parts
    | guarantee_by Always.reruns [$names,*] | guarantee_by Always.either [$names,*]
    | guarantee_by Full.last_stage [$names,*] | guarantee_by Always.staged [$names,*]
    | guarantee_by Full.ranked [$names,*] | guarantee_by Full.bidding [$names,*]
    | guarantee_by Shares.servesMembers [$names,*] | guarantee_by Shares.servesGroups [$names,*]
    | guarantee_by Shares.priced [$names,*]
    | guarantee_by Loads.servesGroups [$names,*] | guarantee_by Loads.priced [$names,*]
    | (fail_if_success with_reducible show Always _ _
       compare_payments [$names,*]))

macro_rules
  | `(tactic| certify [$names,*]) => `(tactic| first
    | ((with_reducible apply Feasible.hasWinners); by_parts)
    | guarantee_by Full.exhaustive [$names,*]
    | ((with_reducible apply budgetMonotonicity_of_exhaustive)
       guarantee_by Full.exhaustive [$names,*])
    | guarantee_by Priced.priceable [$names,*] | guarantee_by Priced.stronglyPriceable [$names,*]
    | guarantee_by Service.jr [$names,*] | guarantee_by Service.ejr [$names,*]
    | guarantee_by Service.pjr [$names,*] | guarantee_by Service.ejrUpToAny [$names,*]
    | guarantee_by Service.pjrUpToAny [$names,*] | guarantee_by Service.ejrUpToOne [$names,*]
    | ((with_reducible apply Service.ejrUpToOne_of_ejr); guarantee_by Service.ejr [$names,*])
    | guarantee_by Service.ejrPlusCost [$names,*] | guarantee_by Service.ejrPlus [$names,*]
    | guarantee_by Service.pjrPlus [$names,*])

end Axiomcheck
