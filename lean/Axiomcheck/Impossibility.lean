import Axiomcheck.AxiomTests
import Axiomcheck.Questions

/-!
# Impossibilities

No resolute rule satisfies some axioms if every way of choosing outcomes for a few elections fails
a test. The search chooses for one election after another, and turns back at each failure.
-/

namespace Axiomcheck

/-- An election with this view. Its items have even numbers, so that a new one fits between. -/
def View.election (view : View) : Election where
  items := (List.range view.costs.length).map (2 * ·)
  voters := List.range view.ballots.length
  cost p := view.costs.getD (p / 2) 0
  approves v p := view.ballots.getD v 0 / 2 ^ (p / 2) % 2 == 1
  limit := view.limit

/-- Every set of items, voter and group. -/
def Hints.all (e : Election) : Hints :=
  { sets := subsets e.items, voters := e.voters, groups := subsets e.voters }

instance : Testable feasible where
  test known _ _ := .everyWinner known fun _ => .decide

open Test in
instance : Testable mergingInPlace where
  test known hints _ := each hints.sets fun X => at_ (X.headD 0) <| at_ (X.headD 0 + 1) <|
    given <| given <| given <| given <| given <| given <| ifFunded known (funds known)

structure Tested where
  claim : Axiom
  [testable : Testable claim]

namespace Impossibility

/-- The places that are funded in some views. -/
abbrev Table := List (View × List Nat)

def overridden (choice : Choice) (table : Table) : Choice := fun view =>
  (table.lookup view).elim (choice view) List.contains

def known (choice : Choice) (table : Table) : Known (resolute (overridden choice table)) where
  winners e := (table.lookup e.view).map fun S =>
    [((List.range e.view.costs.length).filter S.contains).map ((sorted e.items).getD · 0)]
  correct e listed h := by
    obtain ⟨S, found, rfl⟩ := Option.map_eq_some_iff.1 h
    constructor <;> simp [resolute, Choice.places, overridden, found]

/-- The elections in the order of choosing. After each choice, the axioms with these numbers are
tested on these elections. -/
abbrev Plan := List (View × List (Nat × View))

def fails (choice : Choice) (axioms : List Tested) (table : Table) (check : Nat × View) : Bool :=
  let e := check.2.election
  axioms[check.1]?.any fun a => e.Valid && !(a.testable.test (known choice table) (.all e) e).passes

/-- A choice is first tested alone, since the kernel remembers that result for other branches. -/
def allFail (choice : Choice) (axioms : List Tested) : Plan → Table → Bool
  | [], _ => false
  | (view, checks) :: rest, table => (subsets (List.range view.costs.length)).all fun S =>
    checks.any (fails choice axioms [(view, S)]) ||
      checks.any (fails choice axioms ((view, S) :: table)) ||
      allFail choice axioms rest ((view, S) :: table)

variable {choice : Choice} {axioms : List Tested} {table : Table}

theorem not_fails (holds : ∀ a ∈ axioms, Satisfies (resolute choice) a.claim)
    (agrees : (overridden choice table).places = choice.places) (check : Nat × View) :
    fails choice axioms table check ≠ true := by
  intro h
  simp only [fails, Option.any_eq_true, Bool.and_eq_true, decide_eq_true_eq,
    Bool.not_eq_true'] at h
  obtain ⟨a, found, valid, failed⟩ := h
  have same : resolute (overridden choice table) = resolute choice := by
    unfold resolute; rw [agrees]
  have met := holds a (List.mem_of_getElem? found) _ valid
  rw [← same] at met
  exact Bool.false_ne_true (failed.symm.trans (Test.sound _ met))

theorem not_allFail (holds : ∀ a ∈ axioms, Satisfies (resolute choice) a.claim) (plan : Plan)
    (agrees : (overridden choice table).places = choice.places) :
    allFail choice axioms plan table ≠ true := by
  induction plan generalizing table with
  | nil => nofun
  | cons step rest ih =>
    obtain ⟨view, checks⟩ := step
    have still (table : Table) (agrees : (overridden choice table).places = choice.places) :
        (overridden choice ((view, choice.places view) :: table)).places = choice.places := by
      funext other
      by_cases h : other = view
      · subst h
        exact List.filter_congr fun i hi => by simp_all [overridden, Choice.places]
      · rw [← congrFun agrees other]
        simp only [Choice.places, overridden, List.lookup_cons, beq_false_of_ne h]
    simp only [allFail, ne_eq, List.all_eq_true, Bool.or_eq_true, List.any_eq_true]
    intro all
    obtain (⟨check, -, failed⟩ | ⟨check, -, failed⟩) | later :=
      all (choice.places view) (mem_subsets List.filter_sublist)
    · exact not_fails holds (still [] rfl) check failed
    · exact not_fails holds (still table agrees) check failed
    · exact ih (still table agrees) later

/-- A rule that satisfies the axioms, if there is one. The search never evaluates it. -/
noncomputable def candidate (axioms : List Axiom) : Choice :=
  Classical.epsilon fun choice => ∀ a ∈ feasible :: axioms, Satisfies (resolute choice) a

end Impossibility

open Impossibility in
/-- In the plan, the number 0 stands for `feasible`, and the axioms are counted from 1. -/
theorem not_compatible (axioms : List Tested) (plan : Plan)
    (h : allFail (candidate (axioms.map (·.claim))) (⟨feasible⟩ :: axioms) plan [] = true) :
    ¬ Compatible (axioms.map (·.claim)) := fun compatible =>
  not_allFail (fun _ ha => Classical.epsilon_spec compatible _ (List.mem_map_of_mem
    (l := ⟨feasible⟩ :: axioms) (f := Tested.claim) ha)) plan rfl h

end Axiomcheck
