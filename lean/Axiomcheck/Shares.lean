import Axiomcheck.Bids
import Axiomcheck.Inequalities
import Axiomcheck.Prices

/-!
# What Equal Shares guarantees

Voters start with equal shares of the limit, and buy affordable items at their caps. Whatever the
items bid, the payments are a price system. If the lowest bid has the least cap for its worth, then
some member of each group is served.
-/

namespace Axiomcheck.Shares
open Bidding Election
variable {start : Rat → Rat → Rat} {bid : Standing → Option Bid} {overflow : Overflow}
  {w : Rat → Rat} {e : Election} {s : State} {p t : Item} {b : Bid} {N : List Voter} {T : List Item}

/-- What is true of a standing while voters spend their shares. -/
def Covered (p : Standing) : Prop :=
  1 ≤ p.cost ∧ 1 ≤ p.voters ∧ 0 ≤ p.total ∧ p.total ≤ p.limit ∧
  (p.cost ≤ p.total → 0 < p.cap ∧ 1 ≤ p.approvals ∧ p.cost ≤ p.approvals * p.cap)

/-- Voters start with their shares. Just the affordable items bid, and are bought at their caps. -/
def Buys (start : Rat → Rat → Rat) (bid : Standing → Option Bid) : Prop :=
  (∀ limit voters, 1 ≤ voters → start limit voters = limit / voters) ∧
  ∀ p, Covered p → (p.cost ≤ p.total → (bid p).isSome) ∧
    IfBids (bid p) fun b => p.cost ≤ p.total ∧ b.update = .pay p.cap

/-- An item that bids no more than another has no greater cap for its worth. -/
def Ordered (bid : Standing → Option Bid) (w : Rat → Rat) : Prop :=
  ∀ p q, Covered p → Covered q → p.limit = q.limit → p.voters = q.voters →
    IfBids (bid p) fun a => IfBids (bid q) fun b =>
      a.price ≤ b.price → p.cap / w p.cost ≤ q.cap / w q.cost

def share (e : Election) : Rat := e.limit / e.voters.length
def total (e : Election) (s : State) (p : Item) : Rat := sumOver (e.supporters p) s.balance
def charge (e : Election) (s : State) (p : Item) : Rat :=
  capOf (e.supporters p) s.balance (e.cost p)

theorem voters_mul_share (sane : e.Sane) : e.voters.length * share e = e.limit := by
  rw [share, Rat.mul_comm, Rat.div_mul_cancel (Rat.ne_of_gt sane.voters_pos)]

/-- Nobody is in debt, and what is not spent is held. -/
structure Balanced (e : Election) (s : State) : Prop where
  sane : e.Sane
  nonneg : ∀ v, 0 ≤ s.balance v
  left : ∀ p, e.costOf s.funded + total e s p ≤ e.limit
  spent : 0 ≤ e.costOf s.funded

namespace Balanced
variable (h : Balanced e s)
include h

theorem covered (hp : p ∈ e.items) : Covered (standingOf e s (e.supporters p) (e.cost p)) := by
  have pos := h.sane.cost_pos hp
  have ⟨left, spent⟩ := And.intro (h.left p) h.spent
  refine ⟨h.sane.cost p hp, h.sane.voters, sumOver_nonneg fun v _ => h.nonneg v,
    show total e s p ≤ e.limit by grind only, fun enough => ?_⟩
  have ⟨_, equal, _, hv, _⟩ := capOf_spec pos enough
  exact ⟨capOf_pos pos enough, one_le_length (List.ne_nil_of_mem hv), equal⟩

theorem fits (enough : e.cost p ≤ total e s p) : s.Fits e p :=
  Rat.le_trans (Rat.add_le_add_left.2 enough) (h.left p)

theorem eligible (buys : Buys start bid) (hp : p ∈ e.items) (new : p ∉ s.funded)
    (enough : e.cost p ≤ total e s p) : ∃ b, (biddingProcess start bid overflow).Eligible e s p b :=
  (Option.isSome_iff_exists.1 ((buys.2 _ (h.covered hp)).1 enough)).imp fun _ made =>
    ⟨hp, new, bid_eq.trans made, fun _ => h.fits enough⟩

theorem bought (buys : Buys start bid)
    (eligible : (biddingProcess start bid overflow).Eligible e s p b) :
    e.cost p ≤ total e s p ∧ ∀ v, s.balance v - (s.after e p b.update).balance v =
      if e.approves v p then min (charge e s p) (s.balance v) else 0 := by
  have ⟨enough, (pays : b.update = .pay (charge e s p))⟩ :=
    (buys.2 _ (h.covered eligible.1)).2 b (bid_eq.symm.trans eligible.2.2.1)
  refine ⟨enough, fun v => ?_⟩
  simp only [State.after, pays, Update.apply]
  grind only [Rat.min_def, Rat.max_def]

theorem charge_le (buys : Buys start bid) (ordered : Ordered bid w)
    (lowest : (biddingProcess start bid overflow).Lowest e s t b) (hp : p ∈ e.items)
    (new : p ∉ s.funded) (enough : e.cost p ≤ total e s p) :
    charge e s t / w (e.cost t) ≤ charge e s p / w (e.cost p) :=
  have ⟨other, eligible⟩ := h.eligible (overflow := overflow) buys hp new enough
  ordered _ _ (h.covered lowest.1.1) (h.covered hp) rfl rfl b (bid_eq.symm.trans lowest.1.2.2.1)
    other (bid_eq.symm.trans eligible.2.2.1) (lowest.2 p other eligible)

/-- At the end of a run, no unfunded item is affordable. -/
theorem short (buys : Buys start bid) (ends : (biddingProcess start bid overflow).Ends e s)
    (hp : p ∈ e.items) (new : p ∉ s.funded) : total e s p < e.cost p := by
  refine Rat.not_le.1 fun enough => ?_
  obtain none | ⟨_, _, lowest, over⟩ := ends
  · exact (h.eligible buys hp new enough).elim (none p)
  · exact over (h.fits (h.bought buys lowest.1).1)

/-- Supporters who each hold an equal part of the cost need pay no more than that. -/
theorem equal_parts (hp : p ∈ e.items) (inside : N.Sublist (e.supporters p)) (some : N ≠ [])
    (rich : ∀ v ∈ N, e.cost p ≤ s.balance v * N.length) :
    e.cost p ≤ total e s p ∧ charge e s p ≤ e.cost p / N.length := by
  have size : (0 : Rat) < N.length := by have := one_le_length some; grind only
  have pos := h.sane.cost_pos hp
  have covers := length_mul_le_paid inside (fun v _ => h.nonneg v) (Rat.le_of_lt (div_pos pos size))
    fun v hv => (div_le_iff size).2 (rich v hv)
  rw [Rat.mul_comm, Rat.div_mul_cancel (Rat.ne_of_gt size)] at covers
  exact ⟨Rat.le_trans covers paid_le_total, capOf_le pos covers⟩

end Balanced

theorem Balanced.of_ledger {pay} (sane : e.Sane) (set : e.IsSet s.funded)
    (nonneg : ∀ v, 0 ≤ s.balance v)
    (ledger : Ledger e s.funded (fun v => share e - s.balance v) pay) : Balanced e s := by
  refine ⟨sane, nonneg, fun p => ?_, sane.costOf_nonneg set.2⟩
  have all := ledger.total
  rw [sumOver_sub, sumOver_const, voters_mul_share sane] at all
  have : total e s p ≤ sumOver e.voters s.balance :=
    sumOver_sublist List.filter_sublist fun v _ => nonneg v
  grind only

theorem first_balance (buys : Buys start bid) (sane : e.Sane) {v : Voter} :
    ((biddingProcess start bid overflow).first e).balance v = share e := buys.1 _ _ sane.voters

/-- The payments of a run make a ledger. They are capped if the lowest bid has the least cap. -/
theorem ledger (buys : Buys start bid) (sane : e.Sane)
    (reached : (biddingProcess start bid overflow).Reaches e s) :
    Balanced e s ∧ ∃ pay, Ledger e s.funded (fun v => share e - s.balance v) pay ∧
      (Ordered bid (fun _ => 1) → Capped e s.funded pay) := by
  induction reached with
  | first =>
    have first := @first_balance start bid overflow e buys sane
    have empty := Ledger.nil (e := e) fun v => (congrArg _ (@first v)).trans Rat.sub_self
    refine ⟨.of_ledger sane ⟨List.nodup_nil, nofun⟩ (fun v => ?_) empty, _, empty,
      fun _ _ _ _ _ _ h => absurd h List.not_mem_nil⟩
    exact first ▸ div_nonneg sane.limit Rat.natCast_nonneg
  | @step s t b reached lowest fits ih =>
    have ⟨balanced, pay, old, caps⟩ := ih
    have ⟨enough, pays⟩ := balanced.bought buys lowest.1
    have pos := sane.cost_pos lowest.1.1
    have positive : 0 < charge e s t := capOf_pos pos enough
    let next := s.after e t b.update
    have part v : 0 ≤ next.balance v ∧ share e - s.balance v ≤ share e - next.balance v ∧
        share e - next.balance v - (share e - s.balance v) ≤ min (charge e s t) (s.balance v) := by
      have := pays v
      have := balanced.nonneg v
      simp only [next]
      grind only [Rat.min_def]
    have new := old.cons (later := fun v => share e - next.balance v) lowest.1.2.1
      (fun v => (part v).2.1) (fun v no => by simp [next, State.after, no])
      (Eq.trans (sumOver_congr (g := fun v => min (charge e s t) (s.balance v)) fun v hv => by
        have := pays v
        rw [if_pos (mem_supporters.1 hv).2] at this
        simp only [next]
        grind only) (paid_capOf pos enough))
    refine ⟨.of_ledger sane (reached.step lowest fits).isSet (fun v => (part v).1) new, _, new,
      fun ordered p hp unfunded within q hq => ?_⟩
    have before : p ∉ s.funded := fun h => unfunded (List.mem_cons_of_mem _ h)
    by_cases same : q = t
    case neg =>
      simpa only [if_neg same] using
        caps ordered p hp before within q ((List.mem_cons.1 hq).resolve_left same)
    simp only [if_pos same]
    refine Rat.le_trans (sumOver_le fun v _ => (part v).2.2) ?_
    obtain affordable | dear := Rat.le_total (a := e.cost p) (b := total e s p)
    · have le : charge e s t ≤ charge e s p := by
        have := balanced.charge_le buys ordered lowest hp before affordable
        grind only
      exact Rat.le_trans (sumOver_le fun v _ => Inequality.min le Rat.le_refl)
        (Std.le_of_eq (paid_capOf (sane.cost_pos hp) affordable))
    · exact Rat.le_trans paid_le_total dear

/-- The supporters of each unfunded item keep less than it costs, so endowments can rise. -/
theorem priced {capped : Prop} (buys : Buys start bid) (ordered : capped → Ordered bid fun _ => 1) :
    Always (bidding start bid overflow) (Priced capped) := by
  intro e W sane wins
  obtain ⟨s, reached, ends, rfl⟩ := Process.final_state wins
  have ⟨balanced, pay, ledger, caps⟩ := ledger buys sane reached
  have ⟨margin, pos, small⟩ : ∃ margin : Rat, 0 < margin ∧
      ∀ p ∈ e.items, p ∉ s.funded → margin ≤ e.cost p - total e s p := by
    by_cases none : e.items.filter (· ∉ s.funded) = []
    · exact ⟨1, by decide, fun p hp new => absurd (decide_eq_true new)
        (List.filter_eq_nil_iff.1 none p hp)⟩
    · have ⟨q, hq, least⟩ := exists_least (fun p => e.cost p - total e s p) none
      have ⟨item, new⟩ := List.mem_filter.1 hq
      exact ⟨_, (Rat.lt_iff_sub_pos _ _).1 (balanced.short buys ends item (of_decide_eq_true new)),
        fun p hp new => least p (List.mem_filter.2 ⟨hp, decide_eq_true new⟩)⟩
  have each := div_pos pos sane.voters_pos
  have all := Rat.div_mul_cancel (a := margin) (Rat.ne_of_gt sane.voters_pos)
  generalize margin / e.voters.length = extra at each all
  refine ⟨share e + extra, pay, ledger.isPriceSystem (fun v => ?_) fun p hp new _ => ?_, ?_,
    fun h => caps (ordered h)⟩
  · have := balanced.nonneg v
    grind only
  · have := small p hp new
    have : (e.supporters p).length * extra ≤ e.voters.length * extra :=
      Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.2 (List.length_filter_le _ _))
        (Rat.le_of_lt each)
    rw [sumOver_sub, sumOver_const, ← total]
    grind only
  · have := voters_mul_share sane
    grind only

/-- While each member holds an equal part of the cost of `p`, no item costs her more than her part
of its allowance. -/
theorem Balanced.within_allowance (h : Balanced e s) (buys : Buys start bid)
    (worth : Worth w) (ordered : Ordered bid w) (agrees : e.Agrees N (p :: T)) (hp : p ∈ e.items)
    (new : p ∉ s.funded) (rich : ∀ v ∈ N, e.cost p ≤ s.balance v * N.length)
    (lowest : (biddingProcess start bid overflow).Lowest e s t b) :
    charge e s t * N.length ≤ e.allowance w p T t := by
  have size : (0 : Rat) < N.length := by have := one_le_length agrees.2.1; grind only
  have ⟨enough, part⟩ := h.equal_parts hp (agrees.sublist List.mem_cons_self) agrees.2.1 rich
  have rate : charge e s t * N.length ≤ w (e.cost t) * (e.cost p / w (e.cost p)) := by
    have := Rat.le_trans (h.charge_le buys ordered lowest hp new enough)
      (Inequality.div_right part (worth.1 _ (h.sane.cost p hp)))
    rw [div_le_iff (worth.1 _ (h.sane.cost t lowest.1.1))] at this
    refine (le_div_iff size).1 (Rat.le_trans this (Std.le_of_eq ?_))
    simp only [Rat.div_def]
    generalize (N.length : Rat)⁻¹ = a, (w (e.cost p))⁻¹ = c
    grind only
  unfold allowance
  split
  case isFalse => exact rate
  next common =>
  obtain le | le := Rat.le_total (a := e.cost t) (b := e.cost p)
  · exact (le_div_iff size).1 (h.equal_parts lowest.1.1
      (agrees.sublist (List.mem_cons_of_mem _ common)) agrees.2.1
      fun u hu => Rat.le_trans le (rich u hu)).2
  · exact Rat.le_trans rate (worth.at_rate (h.sane.cost p hp) le)

/-- Until some member has enough, the allowances cover each member's spending, times the size of
the group. So each still holds an equal part of the cost of `p`. -/
theorem servesMembers (buys : Buys start bid) (ordered : Ordered bid w) (worth : Worth w) :
    Always (bidding start bid overflow) (ServesMembers w) := by
  refine fun e W sane wins => ⟨worth, fun N T p hp new agrees => ?_⟩
  obtain ⟨last, reached, ends, rfl⟩ := Process.final_state wins
  let allowed (s : State) (v : Voter) := sumOver (e.got v s.funded) (e.allowance w p T)
  have rich {s v} (unserved : ¬ e.Enough w N p T (e.got v s.funded))
      (spent : (share e - s.balance v) * N.length ≤ allowed s v) :
      e.cost p ≤ s.balance v * N.length := by
    have : allowed s v + e.cost p ≤ N.length * share e := by
      rw [share, Rat.div_def, ← Rat.mul_assoc, ← Rat.div_def, le_div_iff sane.voters_pos]
      exact Classical.not_not.1 unserved
    grind only
  have invariant {s} (reached : (biddingProcess start bid overflow).Reaches e s) :
      p ∉ s.funded → (∀ v ∈ N, ¬ e.Enough w N p T (e.got v s.funded)) →
      ∀ v ∈ N, (share e - s.balance v) * N.length ≤ allowed s v := by
    induction reached with
    | first =>
      intro _ _ v _
      rw [first_balance buys sane, Rat.sub_self, Rat.zero_mul]
      exact Rat.le_refl
    | @step s t b reached lowest fits ih =>
      intro new unserved v hv
      have balanced := (ledger buys sane reached).1
      have before : p ∉ s.funded := fun h => new (List.mem_cons_of_mem _ h)
      have earlier u hu (h : e.Enough w N p T (e.got u s.funded)) : False :=
        unserved u hu (h.more worth sane hp ((List.sublist_cons_self _ _).filter _)
          ((reached.step lowest fits).isSet.filter _).2)
      have old := ih before earlier
      have within := balanced.within_allowance buys worth ordered agrees hp before
        (fun u hu => rich (earlier u hu) (old u hu)) lowest
      have pays := (balanced.bought buys lowest.1).2 v
      have old := old v hv
      show _ ≤ sumOver (e.got v (t :: s.funded)) _
      rw [got_cons]
      split at pays
      next yes =>
        have := Rat.mul_le_mul_of_nonneg_right (c := N.length)
          (Std.le_trans (Std.le_of_eq pays) Std.min_le_left) Rat.natCast_nonneg
        rw [if_pos yes, sumOver_cons]
        show _ ≤ _ + allowed s v
        clear pays
        grind only
      next no => rwa [if_neg no, show (s.after e t b.update).balance v = s.balance v from if_neg no]
  refine Classical.byContradiction fun none => ?_
  have unserved v hv h : False := none ⟨v, hv, h⟩
  have balanced := (ledger buys sane reached).1
  exact Rat.not_le.2 (balanced.short buys ends hp new)
    (balanced.equal_parts hp (agrees.sublist List.mem_cons_self) agrees.2.1
      fun v hv => rich (unserved v hv) (invariant reached new unserved v hv)).1

/-- Groups are served by cost, by every worth if the least cap goes first, and by the worth that
orders the bids. -/
theorem servesGroups (buys : Buys start bid)
    (order : (∀ c, w c = c) ∨ Ordered bid (fun _ => 1) ∨ Ordered bid w) (worth : Worth w) :
    Always (bidding start bid overflow) (ServesGroups w) := by
  obtain cost | caps | ordered := order
  · exact Priced.servesGroups .bidding (.inr cost) worth (priced buys False.elim)
  · exact Priced.servesGroups .bidding (.inl caps) worth (priced buys id)
  · exact ServesGroups.of_members .bidding (servesMembers buys ordered worth)

end Axiomcheck.Shares
