import Axiomcheck.Bids
import Axiomcheck.Inequalities
import Axiomcheck.Prices

/-!
# What Phragmén's rule guarantees

The balances are loads. Funding an item raises the loads of its supporters to a common level, and
the item of least level goes first. What the loads rise by makes a capped price system.
-/

namespace Axiomcheck.Loads
open Bidding Election
variable {start : Rat → Rat → Rat} {bid : Standing → Option Bid} {overflow : Overflow}
  {e : Election} {s : State} {p t : Item} {b : Bid} {L : Rat}

/-- What is true of a standing if no load is negative. -/
def Loaded (p : Standing) : Prop :=
  1 ≤ p.cost ∧ 1 ≤ p.voters ∧ 0 ≤ p.total ∧ (p.approvals = 0 ∨ 1 ≤ p.approvals)

/-- The load of each supporter, if the item were funded. -/
def level (p : Standing) : Rat := (p.cost + p.total) / p.approvals

/-- Loads start at 0. An item bids only if it has supporters, and surely if it is also within the
limit. Funding it sets their loads to its level, and a lower level is a lower bid. -/
def Spreads (start : Rat → Rat → Rat) (bid : Standing → Option Bid) : Prop :=
  (∀ limit voters, 1 ≤ voters → start limit voters = 0) ∧
  (∀ p, Loaded p → (1 ≤ p.approvals → p.cost ≤ p.limit → (bid p).isSome) ∧
    IfBids (bid p) fun b => 1 ≤ p.approvals ∧ b.update = .reset (level p)) ∧
  ∀ p q, Loaded p → Loaded q → p.limit = q.limit → p.voters = q.voters →
    IfBids (bid p) fun a => IfBids (bid q) fun b => a.price ≤ b.price → level p ≤ level q

/-- What it takes to raise the loads of the item's supporters to `L`. -/
def room (e : Election) (s : State) (L : Rat) (p : Item) : Rat :=
  (e.supporters p).length * L - sumOver (e.supporters p) s.balance

/-- No unfunded item within the limit has a level below `L`. -/
def Least (e : Election) (s : State) (L : Rat) : Prop :=
  ∀ p ∈ e.items, p ∉ s.funded → e.cost p ≤ e.limit → room e s L p ≤ e.cost p

theorem room_eq : room e s L p = sumOver (e.supporters p) fun v => L - s.balance v := by
  rw [sumOver_sub, sumOver_const, room]

theorem loaded (sane : e.Sane) (nonneg : ∀ v, 0 ≤ s.balance v) (hp : p ∈ e.items) :
    Loaded (standingOf e s (e.supporters p) (e.cost p)) := by
  refine ⟨sane.cost p hp, sane.voters, sumOver_nonneg fun v _ => nonneg v, ?_⟩
  cases e.supporters p with
  | nil => exact .inl rfl
  | cons => exact .inr (one_le_length nofun)

theorem idle_or_eligible (spreads : Spreads start bid) (stops : overflow ≠ .skip) (sane : e.Sane)
    (nonneg : ∀ v, 0 ≤ s.balance v) (hp : p ∈ e.items) (new : p ∉ s.funded)
    (within : e.cost p ≤ e.limit) :
    (∀ L, room e s L p ≤ e.cost p) ∨ ∃ b, (biddingProcess start bid overflow).Eligible e s p b := by
  by_cases none : e.supporters p = []
  · exact .inl fun L => by rw [room_eq, none]; exact Rat.le_of_lt (sane.cost_pos hp)
  · exact .inr <| (Option.isSome_iff_exists.1
      ((spreads.2.1 _ (loaded sane nonneg hp)).1 (one_le_length none) within)).imp
      fun _ made => ⟨hp, new, bid_eq.trans made, fun skips => absurd skips stops⟩

theorem lowest_level (spreads : Spreads start bid) (stops : overflow ≠ .skip) (sane : e.Sane)
    (nonneg : ∀ v, 0 ≤ s.balance v) (lowest : (biddingProcess start bid overflow).Lowest e s t b) :
    ∃ M, b.update = .reset M ∧ room e s M t = e.cost t ∧ Least e s M ∧
      ∀ L, room e s L t ≤ e.cost t → L ≤ M := by
  have spec {p b} (h : (biddingProcess start bid overflow).Eligible e s p b) :=
    (spreads.2.1 _ (loaded sane nonneg h.1)).2 b (bid_eq.symm.trans h.2.2.1)
  have pos {p b} (h : (biddingProcess start bid overflow).Eligible e s p b) :
      (0 : Rat) < (e.supporters p).length := Std.lt_of_lt_of_le (by decide) (spec h).1
  have below {p b L} (h : (biddingProcess start bid overflow).Eligible e s p b) :
      L ≤ level (standingOf e s (e.supporters p) (e.cost p)) ↔ room e s L p ≤ e.cost p := by
    simp only [level, standingOf, le_div_iff (pos h), room]
    grind only
  refine ⟨_, (spec lowest.1).2, ?_, fun p hp new within => ?_, fun L => (below lowest.1).2⟩
  · simp only [room, level, standingOf]
    rw [Rat.mul_comm, Rat.div_mul_cancel (Rat.ne_of_gt (pos lowest.1)), Rat.add_sub_cancel]
  · obtain idle | ⟨other, eligible⟩ := idle_or_eligible spreads stops sane nonneg hp new within
    · exact idle _
    · exact (below eligible).1 (spreads.2.2 _ _ (loaded sane nonneg lowest.1.1)
        (loaded sane nonneg hp) rfl rfl b (bid_eq.symm.trans lowest.1.2.2.1)
        other (bid_eq.symm.trans eligible.2.2.1) (lowest.2 p other eligible))

/-- The latest level `L` lies between every load and every unfunded item's level. -/
theorem ledger (spreads : Spreads start bid) (stops : overflow ≠ .skip) (sane : e.Sane)
    (reached : (biddingProcess start bid overflow).Reaches e s) :
    ∃ L pay, (∀ v, 0 ≤ s.balance v ∧ s.balance v ≤ L) ∧ Least e s L ∧
      Ledger e s.funded s.balance pay ∧ Capped e s.funded pay := by
  induction reached with
  | first =>
    have zero v : ((biddingProcess start bid overflow).first e).balance v = 0 :=
      spreads.1 _ _ sane.voters
    refine ⟨0, _, fun v => by simp only [zero, Rat.le_refl, and_self], fun p hp _ _ => ?_,
      .nil zero, fun _ _ _ _ _ h => absurd h List.not_mem_nil⟩
    simp only [room_eq, zero, Rat.sub_self, sumOver_const, Rat.mul_zero]
    exact Rat.le_of_lt (sane.cost_pos hp)
  | @step s t b reached lowest fits ih =>
    have ⟨L, pay, bounds, least, old, caps⟩ := ih
    have ⟨M, resets, covers, lower, above⟩ :=
      lowest_level spreads stops sane (fun v => (bounds v).1) lowest
    have rises : L ≤ M := by
      have := sane.costOf_nonneg reached.isSet.2
      have : _ ≤ _ := fits
      exact above L (least t lowest.1.1 lowest.1.2.1 (by grind only))
    have load v : (s.after e t b.update).balance v = if e.approves v t then M else s.balance v := by
      rw [resets]; rfl
    have between v : s.balance v ≤ (s.after e t b.update).balance v ∧
        (s.after e t b.update).balance v ≤ M := by
      have := bounds v
      rw [load]
      grind only
    have new := old.cons lowest.1.2.1 (fun v => (between v).1) (fun v no => by simp [load, no])
      (Eq.trans (sumOver_congr fun v hv => by rw [load, if_pos (mem_supporters.1 hv).2])
        (room_eq.symm.trans covers))
    have before {p} (h : p ∉ t :: s.funded) := List.not_mem_of_not_mem_cons h
    refine ⟨M, _, fun v => ⟨Rat.le_trans (bounds v).1 (between v).1, (between v).2⟩,
      fun p hp unfunded within => ?_, new, fun p hp unfunded within q hq => ?_⟩
    · refine Rat.le_trans ?_ (lower p hp (before unfunded) within)
      rw [room_eq, room_eq]
      exact sumOver_le fun v _ => Inequality.sub Rat.le_refl (between v).1
    by_cases same : q = t
    · refine Rat.le_trans ?_ (lower p hp (before unfunded) within)
      simp only [if_pos same, room_eq]
      exact sumOver_le fun v _ => Inequality.sub (between v).2 Rat.le_refl
    · simpa only [if_neg same] using
        caps p hp (before unfunded) within q ((List.mem_cons.1 hq).resolve_left same)

/-- The endowment is the level of the item that did not fit, or the latest level if that is higher.
If nothing bids, any large one will do. -/
theorem priced {capped : Prop} (spreads : Spreads start bid) (stops : overflow ≠ .skip) :
    Always (bidding start bid overflow) (Priced capped) := by
  intro e W sane wins
  obtain ⟨s, reached, ends, rfl⟩ := Process.final_state wins
  have ⟨L, pay, bounds, least, ledger, caps⟩ := ledger spreads stops sane reached
  have nonneg v := (bounds v).1
  suffices ∃ E, L ≤ E ∧ Least e s E ∧ e.limit < E * e.voters.length from
    have ⟨E, le, short, above⟩ := this
    ⟨E, pay, ledger.isPriceSystem (fun v => Rat.le_trans (bounds v).2 le) short, above,
      fun _ => caps⟩
  obtain none | ⟨t, b, lowest, over⟩ := ends
  · have ⟨limit, low⟩ := And.intro sane.limit (Rat.le_trans (nonneg 0) (bounds 0).2)
    refine ⟨L + e.limit + 1, by grind only, fun p hp new within => ?_, ?_⟩
    · exact (idle_or_eligible spreads stops sane nonneg hp new within).resolve_right
        (fun ⟨b, h⟩ => none p b h) _
    · have := Rat.mul_le_mul_of_nonneg_left (c := L + e.limit + 1) sane.voters (by grind only)
      exact Std.lt_of_lt_of_le (by grind only) this
  have ⟨M, _, covers, lower, _⟩ := lowest_level spreads stops sane nonneg lowest
  have ⟨E, latest, last, short⟩ : ∃ E, L ≤ E ∧ M ≤ E ∧ Least e s E :=
    Rat.le_total.elim (fun h => ⟨M, h, Rat.le_refl, lower⟩) fun h => ⟨L, Rat.le_refl, h, least⟩
  refine ⟨E, latest, short, ?_⟩
  have : room e s M t ≤ sumOver e.voters fun v => E - s.balance v := by
    rw [room_eq]
    exact Rat.le_trans (sumOver_le fun v _ => Inequality.sub last Rat.le_refl)
      (sumOver_sublist List.filter_sublist fun v _ =>
        Inequality.sub_nonneg (Rat.le_trans (bounds v).2 latest))
  rw [sumOver_sub, sumOver_const, ledger.total, covers] at this
  have over : ¬ _ ≤ _ := over
  grind only

theorem servesGroups {w : Rat → Rat} (spreads : Spreads start bid) (worth : Worth w) :
    Always (bidding start bid overflow) (ServesGroups w) :=
  .of_stop (Priced.servesGroups .bidding (.inl True.intro) worth (priced spreads nofun))

end Axiomcheck.Loads
