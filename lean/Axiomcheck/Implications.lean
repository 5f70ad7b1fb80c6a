import Axiomcheck.AxiomTests
import Axiomcheck.Questions

/-!
# Refuting an implication

An outcome must be shown to meet the premises, for which no test will do. So these instances go
through every group and every list of items.
-/

namespace Axiomcheck

/-- The lists of at most so many different items. -/
def arrangements (items : List Item) : Nat → List (List Item)
  | 0 => [[]]
  | n + 1 => [] :: (arrangements items n).flatMap fun S => (items.filter (· ∉ S)).map (· :: S)

variable {e : Election} {S W : List Item}

theorem mem_arrangements (h : e.IsSet S) : S ∈ arrangements e.items e.items.length := by
  suffices ∀ n, S.length ≤ n → S ∈ arrangements e.items n from
    this _ (h.1.length_le_of_subset h.2)
  induction S with
  | nil => intro n _; cases n <;> simp [arrangements]
  | cons p S ih =>
    simp only [Election.IsSet, List.nodup_cons, List.forall_mem_cons] at h
    rintro (_ | n) short
    · cases short
    · have := ih ⟨h.1.2, h.2.2⟩ n (Nat.le_of_succ_le_succ short)
      exact .tail _ (List.mem_flatMap.2 ⟨S, this, by simp [h.1.1, h.2.1]⟩)

instance {claim : List Item → Prop} [DecidablePred claim] :
    Decidable (∀ S, e.IsBudget S → claim S) :=
  decidable_of_iff (∀ S ∈ arrangements e.items e.items.length, e.IsBudget S → claim S)
    ⟨fun h S hS => h S (mem_arrangements hS.1) hS, fun h S _ => h S⟩

instance {claim : List Voter → List Item → Prop} [∀ N T, Decidable (claim N T)] :
    Decidable (∀ N T, e.Cohesive N T → claim N T) :=
  decidable_of_iff (∀ N ∈ subsets e.voters, ∀ T ∈ arrangements e.items e.items.length,
      e.Cohesive N T → claim N T)
    ⟨fun h N T c => h N (mem_subsets c.2.2.1.1) T (mem_arrangements c.1) c, fun h N _ T _ => h N T⟩

instance {claim : List Voter → Item → Prop} [∀ N p, Decidable (claim N p)] :
    Decidable (∀ N p, e.Cohesive N [p] → claim N p) :=
  decidable_of_iff (∀ N ∈ subsets e.voters, ∀ p ∈ e.items, e.Cohesive N [p] → claim N p)
    ⟨fun h N p c => h N (mem_subsets c.2.2.1.1) p (c.1.2 p (.head _)) c, fun h N _ p _ => h N p⟩

instance {claim : List Voter → Item → Prop} [∀ N p, Decidable (claim N p)] :
    Decidable (∀ N, ∀ p ∈ e.items, p ∉ W → e.Agrees N [p] → claim N p) :=
  decidable_of_iff (∀ N ∈ subsets e.voters, ∀ p ∈ e.items, p ∉ W → e.Agrees N [p] → claim N p)
    ⟨fun h N p hp out agrees => h N (mem_subsets agrees.1) p hp out agrees, fun h N _ => h N⟩

theorem meets {fine : Election → List Item → Prop} (h : fine e W) : everyWinner fine (only W) e :=
  fun _ eq => eq ▸ h

instance : Evaluable (only W) := ⟨fun _ => [W], fun _ => by constructor <;> simp [only]⟩

theorem not_implies {premises : List Axiom} {conclusion : Axiom} [Testable conclusion]
    (e : Election) (W : List Item) (hints : Hints)
    (fails : e.IsBudget W ∧ refutes (only W) conclusion e hints = true)
    (met : ∀ a ∈ premises, a (only W) e) : ¬ Implies premises conclusion := fun h => by
  simp only [refutes, Bool.and_eq_true, decide_eq_true_eq, Bool.not_eq_true'] at fails
  obtain ⟨budget, valid, failed⟩ := fails
  exact Bool.false_ne_true (failed.symm.trans (Test.sound _ (h e W valid budget met)))

/-- Shows that a concrete outcome meets each axiom of a list. -/
macro "meets_each" : tactic => `(tactic|
  repeat first
    | exact List.forall_mem_nil _
    | refine List.forall_mem_cons.2 ⟨meets (by decide +kernel), ?_⟩)

end Axiomcheck
