import Axiomcheck.Tests

/-!
# A test for each axiom

Each test reads like the axiom's definition, with the values to try in the place of each `∀`.
-/

namespace Axiomcheck

/-- A name above all of these. -/
def unused (names : List Nat) : Nat := names.foldr max 0 + 1

section
variable {e : Election} {N : List Voter} {T : List Item} {p : Item} {c : Item → Rat} {x : Rat}

instance : Decidable (IsSplit e p T c) := by unfold IsSplit; infer_instance
instance : Decidable (e.Agrees N T) := by unfold Election.Agrees; infer_instance
instance : Decidable (e.Affords N x) := by unfold Election.Affords; infer_instance
instance : Decidable (e.Cohesive N T) := by unfold Election.Cohesive; infer_instance

end

namespace Test
variable {r : Rule} {e : Election} {X : List Item}

/-! ## Changes -/

instance : Testable discount where
  test known hints _ := each hints.items fun _ => given <| given <| ifFunded known (funds known)

def eachSplit {claim : Item → List Item → (Item → Rat) → Prop} (hints : Hints)
    (test : ∀ p Y c, Test (claim p Y c)) : Test (∀ p Y c, IsSplit e p Y c → claim p Y c) :=
  let first := unused e.items
  (each hints.parts fun parts => each hints.items fun p => given <|
    test p (List.range' first parts.length) fun y => parts.getD (y - first) 0).of
    fun h _ p => h p _ _

instance : Testable splitting where
  test known hints _ := eachSplit hints fun _ _ _ => ifFunded known (any fun _ => funds known)

instance : Testable strongSplitting where
  test known hints _ := eachSplit hints fun _ _ _ => ifFunded known (funds known)

instance : Testable merging where
  test known hints e := each hints.sets fun X => at_ (X.headD 0) <| at_ (unused e.items) <|
    given <| given <| given <| given <| given <| ifFunded known (funds known)

instance : Testable limitMonotonicity where
  test known hints _ := given <| each hints.items fun _ => given <| ifFunded known (funds known)

def withSupport (known : Known r) (hints : Hints) : Test (KeepsWithSupport r e X) :=
  each hints.voters fun _ => given <| given <| ifFunded known (funds known)

def withNewVoter (known : Known r) : Test (KeepsWithNewVoter r e X) :=
  at_ (unused e.voters) <| given <| ifFunded known (funds known)

instance : Testable support where
  test known hints _ := each hints.items fun _ => given (withSupport known hints)

instance : Testable supportSet where
  test known hints _ := each hints.sets fun _ => given <| given (withSupport known hints)

instance : Testable supportNewVoter where
  test known hints _ := each hints.items fun _ => given (withNewVoter known)

instance : Testable supportSetNewVoter where
  test known hints _ := each hints.sets fun _ => given <| given (withNewVoter known)

instance {f} : Testable (participation f) where
  test known hints _ :=
    given <| each hints.voters fun _ => given <| everyWinner known fun _ => someWinner known

instance : Testable consistency where
  test {r} known hints e :=
    (each hints.groups fun N =>
      let inside := e.voters.filter N.contains
      let outside := e.voters.filter (!N.contains ·)
      given (premise := inside ≠ []) <| given (premise := outside ≠ []) <|
      everyWinner (e := e.withVoters inside) known fun W =>
      everyWinner (e := e.withVoters outside) known fun V =>
      given (premise := Same W V) (someWinner known : Test (∃ J, r e J ∧ Same J W))).of
    fun h N inside outside W hW V hV => h N.contains inside outside W V hW hV

instance : Testable clones where
  test known hints e := each hints.items fun _ => given <| at_ (unused e.items) <| given <|
    everyWinner known fun _ => someWinner known

instance : Testable withdrawal where
  test known hints _ := given <| each hints.items fun _ => given <|
    everyWinner known fun _ => given (someWinner known)

instance : Testable budgetMonotonicity where
  test known _ e := everyWinner known fun _ =>
    each e.items fun _ => given <| given <| given (someWinner known)

/-! ## Single outcomes -/

instance : Testable exhaustive where
  test known _ _ := everyWinner known fun _ => decide

instance {f} : Testable (pareto f) where
  test known hints _ := everyWinner known fun _ => each hints.sets fun _ => decide

def approving (e : Election) (T : List Item) : List Voter :=
  e.voters.filter fun v => T.all (e.approves v)

/-- If any group has no member who is served, then the group of all who are not served has none. -/
def someMember {served : Voter → Prop} [DecidablePred served] :
    Test (∀ N, e.Cohesive N X → ∃ v ∈ N, served v) :=
  at_ ((approving e X).filter (¬ served ·)) decide

def swap {α β : Type} {claim : α → β → Prop} (test : Test (∀ y x, claim x y)) :
    Test (∀ x y, claim x y) :=
  test.of fun h y x => h x y

instance {f} : Testable (jr f) where
  test known hints _ := everyWinner known fun _ => swap <| each hints.items fun _ => someMember

instance {f} : Testable (ejr f) where
  test known hints _ := everyWinner known fun _ => swap <| each hints.sets fun _ => someMember

instance {f} : Testable (ejrUpToOne f) where
  test known hints _ := everyWinner known fun _ => swap <| each hints.sets fun _ => someMember

instance {f} : Testable (ejrUpToAny f) where
  test known hints _ := everyWinner known fun _ => swap <| each hints.sets fun _ => someMember

/-- For each part of `W`, those who approve all of `T` and get nothing outside that part. -/
def groupsWithin (e : Election) (T W : List Item) : List (List Voter) :=
  (subsets W).map fun part => (approving e T).filter fun v => (e.got v W).all part.contains

instance {f} : Testable (pjr f) where
  test known hints e := everyWinner known fun W => swap <| each hints.sets fun T =>
    each (groupsWithin e T W) fun _ => decide

instance {f} : Testable (pjrUpToAny f) where
  test known hints e := everyWinner known fun W => swap <| each hints.sets fun T =>
    each (groupsWithin e T W) fun _ => decide

instance : Testable pjrPlus where
  test known hints e := everyWinner known fun W => swap <| each hints.items fun p =>
    each (groupsWithin e [p] W) fun _ => decide

/-- For each value that a voter has, those of the voters who have no more. -/
def groupsBelow (N : List Voter) (value : Voter → Rat) : List (List Voter) :=
  (N.map value).eraseDups.map fun most => N.filter (value · ≤ most)

instance : Testable ejrPlusCost where
  test known hints e := everyWinner known fun W => swap <| each hints.items fun p =>
    each (groupsBelow (e.supporters p) fun v => e.costOf (e.got v W)) fun _ => decide

instance {f} : Testable (ejrPlus f) where
  test known hints e := everyWinner known fun W => swap <| each hints.items fun p =>
    each (groupsBelow (e.supporters p) (e.satisfaction f · W)) fun _ => decide

end Test

end Axiomcheck
