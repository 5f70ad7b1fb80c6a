import Axiomcheck.Definitions

/-!
# Questions about axioms

What the answers of `compatible` and `implies` claim. Like Definitions.lean, this file has no
proofs. Certificates for the cells of a table do not use it.
-/

namespace Axiomcheck

/-! ## Resolute rules -/

/-- What a resolute rule sees: the costs in the order of the items, and the sorted ballots. It sees
no name. A ballot is a number, whose bit `i` says whether the item in place `i` is approved. -/
structure View where
  limit : Rat
  costs : List Rat
  ballots : List Nat
  deriving DecidableEq

def sorted (xs : List Nat) : List Nat :=
  xs.foldr (fun x rest => rest.filter (· < x) ++ x :: rest.filter (x ≤ ·)) []

/-- The order of the items is that of their numbers. -/
def Election.view (e : Election) : View where
  limit := e.limit
  costs := (sorted e.items).map e.cost
  ballots := sorted <| e.voters.map fun v =>
    (sorted e.items).foldr (fun p higher => (e.approves v p).toNat + 2 * higher) 0

/-- Any function that says, of each place in the order, whether its item is funded. -/
abbrev Choice := View → Nat → Bool

def Choice.places (choice : Choice) (view : View) : List Nat :=
  (List.range view.costs.length).filter (choice view)

def resolute (choice : Choice) : Rule := fun e W =>
  W = (choice.places e.view).map ((sorted e.items).getD · 0)

def feasible : Axiom := everyWinner fun e W => e.costOf W ≤ e.limit

/-- Some resolute rule stays within the limit, and satisfies all the axioms. -/
def Compatible (axioms : List Axiom) : Prop :=
  ∃ choice, ∀ a ∈ feasible :: axioms, Satisfies (resolute choice) a

/-- `merging`, asked only if the new item takes the place in the order of the first merged one. -/
def mergingInPlace : Axiom := fun r e => ∀ X p y, e.IsSet X → 2 ≤ X.length → p ∈ X → y ∉ e.items →
  (∀ q ∈ e.items, q ∉ X → (q < y ↔ ∀ x ∈ X, q < x)) →
  (∀ q ∈ X, ∀ v ∈ e.voters, e.approves v q = e.approves v p) →
  Funds r e X → Funds r (e.replace X [y] (fun _ => e.costOf X) p) [y]

/-! ## Implications -/

def only (W : List Item) : Rule := fun _ V => V = W

/-- Every budget that meets the premises meets the conclusion. -/
def Implies (premises : List Axiom) (conclusion : Axiom) : Prop :=
  ∀ e W, e.Valid → e.IsBudget W → (∀ a ∈ premises, a (only W) e) → conclusion (only W) e

end Axiomcheck
