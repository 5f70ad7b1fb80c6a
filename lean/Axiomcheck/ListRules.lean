import Axiomcheck.ListChanges
import Axiomcheck.ListVoters
import Axiomcheck.RunTactics

/-!
# Certifying the rules that go down a list

A ranked rule goes down a list if an item adds the same whatever else is funded. A bidding rule
does if its bids read neither the balances nor the number of voters.
-/

namespace Axiomcheck
open Lists

namespace Ranked
variable {rank : Rat → Rat → Rat} {f g : Satisfaction}

def Constant (f : Satisfaction) : Prop := ∀ (k : Nat) (total low high low' high' c : Rat),
  f ⟨k + 1, c + total, low', high'⟩ - f ⟨k, total, low, high⟩ = firstGain f c

def rankList (rank : Rat → Rat → Rat) (f : Satisfaction) : Priority :=
  fun c k _ => some ⟨-rank (k * firstGain f c) c, .keep⟩

theorem Constant.follows (h : Constant f) : Follows (rankedProcess rank f) (rankList rank f) := by
  intro e s p
  have same costs c : added f costs c = firstGain f c := h ..
  simp only [rankedProcess, entry, rankList, gain_eq, same, sumOver_const]

theorem supportSet (h : Constant f) (rising : Rising (rankList rank f)) :
    Satisfies (ranked rank f) supportSet := h.follows.supportSet nofun rising

theorem supportSetNewVoter (h : Constant f) (rising : Rising (rankList rank f)) :
    Satisfies (ranked rank f) supportSetNewVoter := h.follows.supportSetNewVoter nofun rising

theorem strongSplitting (h : Constant f) (thrifty : Thrifty (rankList rank f)) :
    Satisfies (ranked rank f) strongSplitting := h.follows.strongSplitting nofun thrifty

theorem participation (h : Constant f) (shifting : Shifting (rankList rank f))
    (rises : ∀ less more : Figures, less.cost ≤ more.cost → g less ≤ g more) :
    Satisfies (ranked rank f) (participation g) :=
  h.follows.participation shifting fun less more _ => rises less more

end Ranked

namespace Bidding
variable {start : Rat → Rat → Rat} {bid : Standing → Option Bid} {overflow : Overflow}
  {g : Satisfaction}

def bidList (bid : Standing → Option Bid) : Priority :=
  fun c k limit => bid ⟨c, k, 0, 0, limit, 0⟩

def Fixed (bid : Standing → Option Bid) : Prop :=
  ∀ c k total cap limit n, bid ⟨c, k, total, cap, limit, n⟩ = bidList bid c k limit

theorem Fixed.follows (h : Fixed bid) : Follows (biddingProcess start bid overflow) (bidList bid) :=
  fun _ _ _ => bid_eq.trans (h ..)

theorem supportSet (h : Fixed bid) (plain : overflow ≠ .stopIfAny) (rising : Rising (bidList bid)) :
    Satisfies (bidding start bid overflow) supportSet := h.follows.supportSet plain rising

theorem supportSetNewVoter (h : Fixed bid) (plain : overflow ≠ .stopIfAny)
    (rising : Rising (bidList bid)) : Satisfies (bidding start bid overflow) supportSetNewVoter :=
  h.follows.supportSetNewVoter plain rising

theorem strongSplitting (h : Fixed bid) (plain : overflow ≠ .stopIfAny)
    (thrifty : Thrifty (bidList bid)) : Satisfies (bidding start bid overflow) strongSplitting :=
  h.follows.strongSplitting plain thrifty

theorem participation (h : Fixed bid) (shifting : Shifting (bidList bid))
    (rises : ∀ less more : Figures, (overflow ≠ .skip → (less.count : Rat) ≤ more.count) →
      less.cost ≤ more.cost → g less ≤ g more) :
    Satisfies (bidding start bid overflow) (participation g) :=
  h.follows.participation shifting rises

end Bidding

macro_rules
  | `(tactic| certify [$names,*]) => `(tactic|
    (with_reducible first
      | apply Ranked.supportSet | apply Ranked.supportSetNewVoter
      | apply Ranked.strongSplitting | apply Ranked.participation
      | apply Bidding.supportSet | apply Bidding.supportSetNewVoter
      | apply Bidding.strongSplitting | apply Bidding.participation) <;>
    compare_bids [Rising, Thrifty, Shifting, Ranked.Constant, Ranked.rankList, Ranked.firstGain,
      Bidding.Fixed, Bidding.bidList, Rat.natCast_add, Rat.natCast_ofNat, $names,*])

end Axiomcheck
