import Axiomcheck.Evaluation

/-!
# Testing a statement on a concrete election

A test of a statement is a computation that passes if the statement is true, so one that fails
refutes it. A test follows the shape of its statement, and tries given values for each variable.
-/

namespace Axiomcheck

structure Test (claim : Prop) where
  passes : Bool
  sound : claim → passes = true

/-- The winners of a rule, on those elections where they are known. -/
structure Known (r : Rule) where
  winners : Election → Option (List (List Item))
  correct : ∀ e listed, winners e = some listed → ListsWinners r e listed

def Known.all (r : Rule) [rule : Evaluable r] : Known r :=
  ⟨fun e => some (rule.winners e), fun e _ h => Option.some.inj h ▸ rule.correct e⟩

namespace Test
variable {α : Type} {premise claim : Prop} {r : Rule} {e : Election} {X : List Item}

def decide [Decidable claim] : Test claim := ⟨claim, decide_eq_true⟩

def of (test : Test claim) (follows : premise → claim) : Test premise :=
  ⟨test.passes, fun h => test.sound (follows h)⟩

def and (one : Test premise) (other : Test claim) : Test (premise ∧ claim) :=
  ⟨one.passes && other.passes, fun h => by rw [one.sound h.1, other.sound h.2]; rfl⟩

def given [Decidable premise] (test : Test claim) : Test (premise → claim) :=
  ⟨if premise then test.passes else true, fun h => by split <;> simp_all [test.sound]⟩

def each {claim : α → Prop} (values : List α) (test : ∀ x, Test (claim x)) : Test (∀ x, claim x) :=
  ⟨values.all fun x => (test x).passes, fun h => List.all_eq_true.2 fun x _ => (test x).sound (h x)⟩

def at_ {claim : α → Prop} (value : α) (test : Test (claim value)) : Test (∀ x, claim x) :=
  test.of (· value)

def any {claim : α → Prop} {values : List α} (test : ∀ x, Test (claim x)) :
    Test (∃ x ∈ values, claim x) :=
  ⟨values.any fun x => (test x).passes, fun ⟨x, hx, h⟩ =>
    List.any_eq_true.2 ⟨x, hx, (test x).sound h⟩⟩

def everyWinner {claim : List Item → Prop} (known : Known r) (test : ∀ W, Test (claim W)) :
    Test (∀ W, r e W → claim W) where
  passes := (known.winners e).all fun listed => listed.all fun W => (test W).passes
  sound h := by
    simp only [Option.all_eq_true, List.all_eq_true]
    exact fun listed eq W hW => (test W).sound (h W ((known.correct e listed eq).sound W hW))

def someWinner {claim : List Item → Prop} [DecidablePred claim] (known : Known r)
    (unordered : ∀ V W : List Item, V.Perm W → claim W → claim V := by
      intro _ _ perm; simp only [Same, perm.mem_iff, Election.satisfaction_perm perm, imp_self]) :
    Test (∃ W, r e W ∧ claim W) where
  passes := (known.winners e).all fun listed => listed.any (claim ·)
  sound := fun ⟨W, wins, h⟩ => by
    simp only [Option.all_eq_true, List.any_eq_true, decide_eq_true_eq]
    intro listed eq
    obtain ⟨V, hV, perm⟩ := (known.correct e listed eq).complete W wins
    exact ⟨V, hV, unordered V W perm h⟩

def funds (known : Known r) : Test (Funds r e X) :=
  someWinner (claim := fun W => ∀ p ∈ X, p ∈ W) known fun _ _ perm h p hp => perm.mem_iff.2 (h p hp)

def ifFunded (known : Known r) (test : Test claim) : Test (Funds r e X → claim) :=
  (everyWinner (e := e) known fun W => given (premise := ∀ p ∈ X, p ∈ W) test).of
    fun h W wins has => h ⟨W, wins, has⟩

end Test

/-- Values for a test to try. They can make it miss a violation, but never invent one. -/
structure Hints where
  /-- Sets of items, whose members are also tried alone. -/
  sets : List (List Item) := []
  voters : List Voter := []
  /-- Ways to split a cost. -/
  parts : List (List Rat) := []
  /-- Groups that vote apart from the others. -/
  groups : List (List Voter) := []
  /-- Weights for the items, in their order, that may show that there is no price system. -/
  weights : List (List Rat) := []

def Hints.items (hints : Hints) : List Item := hints.sets.flatten.eraseDups

class Testable (a : Axiom) where
  test {r : Rule} (known : Known r) (hints : Hints) (e : Election) : Test (a r e)

/-- The election is valid, and the axiom's test fails on it. -/
def refutes (r : Rule) (a : Axiom) [Evaluable r] [Testable a] (e : Election) (hints : Hints) :
    Bool :=
  e.Valid && !(Testable.test (a := a) (.all r) hints e).passes

theorem not_satisfies {r : Rule} {a : Axiom} [Evaluable r] [Testable a] (e : Election)
    (hints : Hints) (fails : refutes r a e hints = true) : ¬ Satisfies r a := fun h => by
  simp only [refutes, Bool.and_eq_true, decide_eq_true_eq, Bool.not_eq_true'] at fails
  exact Bool.false_ne_true (fails.2.symm.trans (Test.sound _ (h e fails.1)))

end Axiomcheck
