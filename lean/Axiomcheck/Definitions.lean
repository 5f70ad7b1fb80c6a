/-!
# Elections, rules and axioms

This file is all that a certificate asks you to read. It has no proofs. A set of items is a list
without repetitions, in any order. Ties are read as `possible`.
-/

namespace Axiomcheck

/-! ## Elections -/

abbrev Item := Nat
abbrev Voter := Nat

structure Election where
  items : List Item
  voters : List Voter
  cost : Item → Rat
  approves : Voter → Item → Bool
  limit : Rat

/-- The sum of `f x` over a list. -/
def sumOver {α : Type} (xs : List α) (f : α → Rat) : Rat := (xs.map f).sum

/-- Two lists stand for the same set. -/
def Same (S T : List Item) : Prop := ∀ p, p ∈ S ↔ p ∈ T

namespace Election

/-- The elections that verdicts are about: with an item and a voter, and positive whole amounts. -/
def Valid (e : Election) : Prop :=
  e.items.Nodup ∧ e.items ≠ [] ∧ e.voters.Nodup ∧ e.voters ≠ [] ∧
  (1 ≤ e.limit ∧ e.limit.den = 1) ∧ ∀ p ∈ e.items, 1 ≤ e.cost p ∧ (e.cost p).den = 1

def costOf (e : Election) (S : List Item) : Rat := sumOver S e.cost
def IsSet (e : Election) (S : List Item) : Prop := S.Nodup ∧ ∀ p ∈ S, p ∈ e.items
def IsBudget (e : Election) (S : List Item) : Prop := e.IsSet S ∧ e.costOf S ≤ e.limit
def supporters (e : Election) (p : Item) : List Voter := e.voters.filter (e.approves · p)

/-- The items of `S` that the voter approves. -/
def got (e : Election) (v : Voter) (S : List Item) : List Item := S.filter (e.approves v)

def withLimit (e : Election) (b : Rat) : Election := { e with limit := b }
def withVoters (e : Election) (N : List Voter) : Election := { e with voters := N }
def without (e : Election) (X : List Item) : Election :=
  { e with items := e.items.filter (· ∉ X) }
def withCost (e : Election) (p : Item) (c : Rat) : Election :=
  { e with cost := fun q => if q = p then c else e.cost q }

/-- The voter `v` now approves the items that pass `ballot`. -/
def withBallot (e : Election) (v : Voter) (ballot : Item → Bool) : Election :=
  { e with approves := fun u => if u = v then ballot else e.approves u }

/-- The items `X` give way to the items `Y`, which have the costs `c` and the supporters of `p`. -/
def replace (e : Election) (X Y : List Item) (c : Item → Rat) (p : Item) : Election :=
  { e with
    items := Y ++ e.items.filter (· ∉ X)
    cost := fun q => if q ∈ Y then c q else e.cost q
    approves := fun v q => if q ∈ Y then e.approves v p else e.approves v q }

end Election

/-! ## Satisfaction -/

def least (xs : List Rat) : Rat := xs.min?.getD 0
def greatest (xs : List Rat) : Rat := xs.max?.getD 0

/-- What a satisfaction function may read of a set of items. Of the empty set, all are 0. -/
structure Figures where
  count : Nat
  cost : Rat
  cheapest : Rat
  dearest : Rat

def Figures.of (costs : List Rat) : Figures :=
  ⟨costs.length, costs.sum, least costs, greatest costs⟩

abbrev Satisfaction := Figures → Rat

/-- `weight 1 + ... + weight k`. -/
def series (weight : Rat → Rat) : Nat → Rat
  | 0 => 0
  | k + 1 => series weight k + weight (k + 1 : Nat)

/-- The satisfaction of someone who approves all of `S`. -/
def Election.worth (e : Election) (f : Satisfaction) (S : List Item) : Rat :=
  f (Figures.of (S.map e.cost))

def Election.satisfaction (e : Election) (f : Satisfaction) (v : Voter) (S : List Item) : Rat :=
  e.worth f (e.got v S)

/-! ## Rules -/

/-- A rule says which sets win, under some way of breaking ties. -/
abbrev Rule := Election → List Item → Prop

/-- From the voters' satisfactions, a list of numbers. Lists are compared from left to right. -/
abbrev Objective := List Rat → List Rat

def product (xs : List Rat) : Rat := xs.foldr (· * ·) 1

/-- The numbers in rising order, which is the objective of leximin. -/
def ascending (xs : List Rat) : List Rat :=
  xs.foldr (fun x sorted => sorted.filter (· < x) ++ x :: sorted.filter (x ≤ ·)) []

def Election.score (e : Election) (objective : Objective) (f : Satisfaction) (S : List Item) :=
  objective (e.voters.map (e.satisfaction f · S))

/-- The budgets that are best by the objective. -/
def optimising (objective : Objective) (f : Satisfaction) : Rule := fun e W =>
  e.IsBudget W ∧ ∀ S, e.IsBudget S → e.score objective f S ≤ e.score objective f W

/-- A moment of a run: what is funded, and each voter's money or load. -/
structure State where
  funded : List Item
  balance : Voter → Rat

/-- What a winning bid does to the balance of each supporter. -/
inductive Update
  | keep
  | pay (amount : Rat)
  | reset (amount : Rat)

def Update.apply : Update → Rat → Rat
  | .keep, held => held
  | .pay amount, held => max (held - amount) 0
  | .reset amount, _ => amount

structure Bid where
  price : Rat
  update : Update

/-- An item that does not fit is passed over, or ends the run if it is chosen, or tied for that. -/
inductive Overflow
  | skip
  | stop
  | stopIfAny
  deriving DecidableEq

/-- A rule that funds one item at a time: always one of lowest price. -/
structure Process where
  start : Election → Rat
  bid : Election → State → Item → Option Bid
  overflow : Overflow

def State.Fits (s : State) (e : Election) (p : Item) : Prop :=
  e.costOf s.funded + e.cost p ≤ e.limit

def State.after (s : State) (e : Election) (p : Item) (update : Update) : State :=
  ⟨p :: s.funded, fun v => if e.approves v p then update.apply (s.balance v) else s.balance v⟩

namespace Process

def Eligible (r : Process) (e : Election) (s : State) (p : Item) (bid : Bid) : Prop :=
  p ∈ e.items ∧ p ∉ s.funded ∧ r.bid e s p = some bid ∧ (r.overflow = .skip → s.Fits e p)

def Lowest (r : Process) (e : Election) (s : State) (p : Item) (bid : Bid) : Prop :=
  r.Eligible e s p bid ∧ ∀ q other, r.Eligible e s q other → bid.price ≤ other.price

/-- Some item of lowest price does not fit. -/
def Overflows (r : Process) (e : Election) (s : State) : Prop :=
  ∃ p bid, r.Lowest e s p bid ∧ ¬ s.Fits e p

/-- A run can lead from the state to its end with these items. -/
inductive Run (r : Process) (e : Election) : State → List Item → Prop
  | done {s} : (∀ p bid, ¬ r.Eligible e s p bid) → Run r e s s.funded
  | overflow {s} : r.Overflows e s → Run r e s s.funded
  | step {s p bid W} : r.Lowest e s p bid → s.Fits e p →
      (r.overflow = .stopIfAny → ¬ r.Overflows e s) →
      Run r e (s.after e p bid.update) W → Run r e s W

def rule (r : Process) : Rule := fun e W => r.Run e ⟨[], fun _ => r.start e⟩ W

end Process

/-- What the item adds to the voters' total satisfaction with `F`. -/
def Election.gain (e : Election) (f : Satisfaction) (F : List Item) (p : Item) : Rat :=
  sumOver e.voters fun v => e.satisfaction f v (p :: F) - e.satisfaction f v F

def rankedProcess (rank : Rat → Rat → Rat) (f : Satisfaction) : Process where
  start _ := 0
  bid e s p := some ⟨-rank (e.gain f s.funded p) (e.cost p), .keep⟩
  overflow := .skip

/-- While an item fits, add one of greatest `rank gain cost`. -/
def ranked (rank : Rat → Rat → Rat) (f : Satisfaction) : Rule := (rankedProcess rank f).rule

/-- The least `q` for which the payments `min q held` cover what is owed, if the balances do.
Whoever cannot pay an equal part pays all that she has, and the others share the rest. -/
def cap (owed : Rat) (held : List Rat) : Nat → Rat
  | 0 => 0
  | rounds + 1 =>
    match held.find? (· * (held.length : Rat) < owed) with
    | none => owed / (held.length : Rat)
    | some poor => cap (owed - poor) (held.erase poor) rounds

/-- What a bid may read about its item. `total` is what its supporters hold together. -/
structure Standing where
  cost : Rat
  approvals : Rat
  total : Rat
  cap : Rat
  limit : Rat
  voters : Rat

def State.standing (s : State) (e : Election) (p : Item) : Standing :=
  let held := (e.supporters p).map s.balance
  ⟨e.cost p, held.length, held.sum, cap (e.cost p) held held.length, e.limit, e.voters.length⟩

def biddingProcess (start : Rat → Rat → Rat) (bid : Standing → Option Bid) (overflow : Overflow) :
    Process where
  start e := start e.limit e.voters.length
  bid e s p := bid (s.standing e p)
  overflow := overflow

/-- Each voter starts with the balance `start limit voters`, and each item bids by its standing. -/
def bidding (start : Rat → Rat → Rat) (bid : Standing → Option Bid) (overflow : Overflow) : Rule :=
  (biddingProcess start bid overflow).rule

/-- Every budget that the base gives at a limit no lower. A rule that reruns it picks among these. -/
def reruns (base : Rule) : Rule := fun e W =>
  e.costOf W ≤ e.limit ∧ ∃ b, e.limit ≤ b ∧ base (e.withLimit b) W

/-- The second rule runs on the items and the money that the first has left. -/
def staged (first second : Rule) : Rule := fun e W =>
  ∃ F R, first e F ∧ second ((e.without F).withLimit (e.limit - e.costOf F)) R ∧ W = R ++ F

/-- Every winner of either rule. The better of two rules picks among these. -/
def either (one other : Rule) : Rule := fun e W => one e W ∨ other e W

/-! ## Axioms

An axiom says what it asks of a rule in one election. -/

abbrev Axiom := Rule → Election → Prop

def Satisfies (r : Rule) (a : Axiom) : Prop := ∀ e : Election, e.Valid → a r e

def HasWinners (r : Rule) : Prop := ∀ e : Election, e.Valid → ∃ W, r e W

/-- Some winner has all the items. -/
def Funds (r : Rule) (e : Election) (X : List Item) : Prop := ∃ W, r e W ∧ ∀ p ∈ X, p ∈ W

def discount : Axiom := fun r e => ∀ p ∈ e.items, 2 ≤ e.cost p →
  Funds r e [p] → Funds r (e.withCost p (e.cost p - 1)) [p]

/-- `Y` are two or more new names, whose positive whole costs `c` add up to that of `p`. -/
def IsSplit (e : Election) (p : Item) (Y : List Item) (c : Item → Rat) : Prop :=
  p ∈ e.items ∧ Y.Nodup ∧ 2 ≤ Y.length ∧ sumOver Y c = e.cost p ∧
  ∀ y ∈ Y, y ∉ e.items ∧ 1 ≤ c y ∧ (c y).den = 1

def splitting : Axiom := fun r e => ∀ p Y c, IsSplit e p Y c →
  Funds r e [p] → ∃ y ∈ Y, Funds r (e.replace [p] Y c p) [y]

def strongSplitting : Axiom := fun r e => ∀ p Y c, IsSplit e p Y c →
  Funds r e [p] → Funds r (e.replace [p] Y c p) Y

def merging : Axiom := fun r e => ∀ X p y, e.IsSet X → 2 ≤ X.length → p ∈ X → y ∉ e.items →
  (∀ q ∈ X, ∀ v ∈ e.voters, e.approves v q = e.approves v p) →
  Funds r e X → Funds r (e.replace X [y] (fun _ => e.costOf X) p) [y]

def limitMonotonicity : Axiom := fun r e => (∀ q ∈ e.items, e.cost q ≠ e.limit + 1) →
  ∀ p ∈ e.items, Funds r e [p] → Funds r (e.withLimit (e.limit + 1)) [p]

/-- A voter who approved none of the funded items `X` comes to approve them all. -/
def KeepsWithSupport (r : Rule) (e : Election) (X : List Item) : Prop :=
  ∀ v ∈ e.voters, (∀ p ∈ X, e.approves v p = false) →
  Funds r e X → Funds r (e.withBallot v fun p => e.approves v p || decide (p ∈ X)) X

/-- A voter joins who approves just the funded items `X`. -/
def KeepsWithNewVoter (r : Rule) (e : Election) (X : List Item) : Prop :=
  ∀ v, v ∉ e.voters →
  Funds r e X → Funds r ((e.withBallot v fun p => decide (p ∈ X)).withVoters (v :: e.voters)) X

def support : Axiom := fun r e => ∀ p ∈ e.items, KeepsWithSupport r e [p]
def supportSet : Axiom := fun r e => ∀ X, e.IsSet X → X ≠ [] → KeepsWithSupport r e X
def supportNewVoter : Axiom := fun r e => ∀ p ∈ e.items, KeepsWithNewVoter r e [p]
def supportSetNewVoter : Axiom := fun r e => ∀ X, e.IsSet X → X ≠ [] → KeepsWithNewVoter r e X

def participation (f : Satisfaction) : Axiom := fun r e => 2 ≤ e.voters.length →
  ∀ v ∈ e.voters, ∀ W, r e W →
  ∃ V, r (e.withVoters (e.voters.erase v)) V ∧ e.satisfaction f v V ≤ e.satisfaction f v W

def consistency : Axiom := fun r e => ∀ group : Voter → Bool,
  let inside := e.voters.filter group
  let outside := e.voters.filter (!group ·)
  inside ≠ [] → outside ≠ [] →
  ∀ W V, r (e.withVoters inside) W → r (e.withVoters outside) V → Same W V → ∃ J, r e J ∧ Same J W

def clones : Axiom := fun r e => ∀ p ∈ e.items, ∀ y, y ∉ e.items → ∀ W, r e W →
  ∃ V, r (e.replace [] [y] (fun _ => e.cost p) p) V ∧ (p ∈ W ↔ p ∈ V ∨ y ∈ V)

def withdrawal : Axiom := fun r e => 2 ≤ e.items.length → ∀ p ∈ e.items, ∀ W, r e W → p ∉ W →
  ∃ V, r (e.without [p]) V ∧ Same V W

def budgetMonotonicity : Axiom := fun r e => ∀ W, r e W → ∀ p ∈ e.items, p ∉ W →
  e.costOf W + e.cost p ≤ e.limit → ∃ V, r e V ∧ Same V (p :: W)

/-- An axiom that asks something of each winner alone. -/
def everyWinner (fine : Election → List Item → Prop) : Axiom := fun r e => ∀ W, r e W → fine e W

def exhaustive : Axiom := everyWinner fun e W =>
  ∀ p ∈ e.items, p ∉ W → e.limit < e.costOf W + e.cost p

def pareto (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ S, e.IsBudget S →
  (∀ v ∈ e.voters, e.satisfaction f v W ≤ e.satisfaction f v S) →
  ∀ v ∈ e.voters, e.satisfaction f v S ≤ e.satisfaction f v W

namespace Election

/-- A group of one or more voters, who all approve all of `T`. -/
def Agrees (e : Election) (N : List Voter) (T : List Item) : Prop :=
  N.Sublist e.voters ∧ N ≠ [] ∧ ∀ v ∈ N, ∀ p ∈ T, e.approves v p

/-- The group's equal shares of the limit cover the amount. -/
def Affords (e : Election) (N : List Voter) (amount : Rat) : Prop :=
  amount * e.voters.length ≤ N.length * e.limit

def Cohesive (e : Election) (N : List Voter) (T : List Item) : Prop :=
  e.IsSet T ∧ T ≠ [] ∧ e.Agrees N T ∧ e.Affords N (e.costOf T)

/-- The items of `S` that some member approves. -/
def gotTogether (e : Election) (N : List Voter) (S : List Item) : List Item :=
  S.filter fun p => N.any (e.approves · p)

end Election

def jr (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ N p, e.Cohesive N [p] →
  ∃ v ∈ N, e.worth f [p] ≤ e.satisfaction f v W

def ejr (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ N T, e.Cohesive N T →
  ∃ v ∈ N, e.worth f T ≤ e.satisfaction f v W

def ejrUpToOne (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ N T, e.Cohesive N T →
  ∃ v ∈ N, e.worth f T ≤ e.satisfaction f v W ∨
    ∃ p ∈ T, p ∉ W ∧ e.worth f T < e.satisfaction f v (p :: W)

def ejrUpToAny (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ N T, e.Cohesive N T →
  ∃ v ∈ N, ∀ p ∈ T, p ∉ W → e.worth f T < e.satisfaction f v (p :: W)

def pjr (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ N T, e.Cohesive N T →
  e.worth f T ≤ e.worth f (e.gotTogether N W)

def pjrUpToAny (f : Satisfaction) : Axiom := everyWinner fun e W => ∀ N T, e.Cohesive N T →
  ∀ p ∈ T, p ∉ W → e.worth f T < e.worth f (p :: e.gotTogether N W)

def ejrPlusCost : Axiom := everyWinner fun e W => ∀ N, ∀ p ∈ e.items, p ∉ W → e.Agrees N [p] →
  ∃ v ∈ N, ¬ e.Affords N (e.costOf (e.got v W) + e.cost p)

def ejrPlus (f : Satisfaction) : Axiom := everyWinner fun e W =>
  ∀ N, ∀ p ∈ e.items, p ∉ W → e.Agrees N [p] →
  ∃ v ∈ N, ¬ e.Affords N ((e.satisfaction f v W + 1) * e.cost p)

def pjrPlus : Axiom := everyWinner fun e W => ∀ N, ∀ p ∈ e.items, p ∉ W → e.Agrees N [p] →
  ¬ e.Affords N (e.costOf (e.gotTogether N W) + e.cost p)

/-- From equal endowments, supporters pay exactly for `W`, and keep too little for more. -/
def IsPriceSystem (e : Election) (W : List Item) (endowment : Rat) (pay : Voter → Item → Rat) :
    Prop :=
  (∀ v ∈ e.voters, ∀ p ∈ W, 0 ≤ pay v p ∧ (e.approves v p = false → pay v p = 0)) ∧
  (∀ v ∈ e.voters, sumOver W (pay v) ≤ endowment) ∧
  (∀ p ∈ W, sumOver e.voters (pay · p) = e.cost p) ∧
  ∀ p ∈ e.items, p ∉ W → e.cost p ≤ e.limit →
    sumOver (e.supporters p) (fun v => endowment - sumOver W (pay v)) ≤ e.cost p

def priceable : Axiom := everyWinner fun e W => ∃ endowment pay, IsPriceSystem e W endowment pay

def stronglyPriceable : Axiom := everyWinner fun e W =>
  ∃ endowment pay, IsPriceSystem e W endowment pay ∧ e.limit < endowment * e.voters.length

end Axiomcheck
