import Axiomcheck.RunVoters

/-!
# Priority lists

If no bid changes during a run, the run goes down a list of the bidders. Its winners can then be
described without runs: whatever they pass over did not fit beside what came before it.
-/

namespace Axiomcheck.Lists

/-- A bid that depends only on the item's cost, its number of supporters, and the limit. -/
abbrev Priority := Rat → Rat → Rat → Option Bid

variable {r : Process} {list : Priority} {e : Election} {s : State} {p q : Item} {bid : Bid}
  {S T W : List Item} {before : Item → Item → Prop}

def entry (list : Priority) (e : Election) (p : Item) : Option Bid :=
  list (e.cost p) (e.supporters p).length e.limit

def Follows (r : Process) (list : Priority) : Prop := ∀ e s p, r.bid e s p = entry list e p

def OnList (list : Priority) (e : Election) (p : Item) : Prop :=
  p ∈ e.items ∧ (entry list e p).isSome

def price (list : Priority) (e : Election) (p : Item) : Rat :=
  ((entry list e p).map Bid.price).getD 0

def Cheaper (list : Priority) (e : Election) (p q : Item) : Prop := price list e p < price list e q

/-- The item does not fit beside some items of `T` that do not come after it. -/
def Blocked (e : Election) (before : Item → Item → Prop) (T : List Item) (q : Item) : Prop :=
  ∃ S : List Item, S.Nodup ∧ (∀ w ∈ S, w ∈ T ∧ ¬ before q w) ∧ e.limit < e.costOf S + e.cost q

/-- The set passes over a bidder only if the process skips, and the bidder is blocked. -/
def Leading (r : Process) (list : Priority) (e : Election) (before : Item → Item → Prop)
    (T : List Item) : Prop :=
  ∀ q, OnList list e q → q ∉ T → ∀ t ∈ T, before q t → r.overflow = .skip ∧ Blocked e before T q

theorem costOf_le (pos : ∀ p ∈ T, 0 < e.cost p) (nodup : S.Nodup) (sub : ∀ p ∈ S, p ∈ T) :
    e.costOf S ≤ e.costOf T := sumOver_subset nodup sub fun p hp => Rat.le_of_lt (pos p hp)

/-- Each item of a budget fits beside any of the others. -/
theorem fits_within (pos : ∀ p ∈ e.items, 0 < e.cost p) (budget : e.IsBudget T) (nodup : S.Nodup)
    (sub : ∀ p ∈ S, p ∈ T) (hq : q ∈ T) (new : q ∉ S) : e.costOf S + e.cost q ≤ e.limit := by
  rw [Rat.add_comm, ← Election.costOf_cons]
  exact Rat.le_trans (costOf_le (fun p hp => pos p (budget.1.2 p hp))
    (List.nodup_cons.2 ⟨new, nodup⟩) (List.forall_mem_cons.2 ⟨hq, sub⟩)) budget.2

theorem undercuts_price {e' : Election} (h : Undercuts (entry list e' q) (entry list e p))
    (item : q ∈ e'.items) (on : OnList list e p) :
    OnList list e' q ∧ price list e' q ≤ price list e p := by
  have ⟨b, made⟩ := Option.isSome_iff_exists.1 on.2
  have ⟨low, new, le⟩ := h b made
  simpa [OnList, price, made, new, item] using le

theorem Leading.blocked (leading : Leading r list e before T) (nodup : T.Nodup)
    (on : OnList list e q) (new : q ∉ T) (unfit : e.limit < e.costOf T + e.cost q) :
    Blocked e before T q := by
  by_cases passed : ∃ t ∈ T, before q t
  · exact passed.elim fun t ⟨ht, h⟩ => (leading q on new t ht h).2
  · exact ⟨T, nodup, fun w hw => ⟨hw, fun h => passed ⟨w, hw, h⟩⟩, unfit⟩

namespace Follows
variable (follows : Follows r list)
include follows

theorem of_eligible (h : r.Eligible e s p bid) : OnList list e p ∧ bid.price = price list e p := by
  simp [OnList, price, ← follows e s p, h.1, h.2.2.1]

theorem eligible (on : OnList list e p) (new : p ∉ s.funded)
    (fits : r.overflow = .skip → s.Fits e p) : ∃ bid, r.Eligible e s p bid :=
  (Option.isSome_iff_exists.1 on.2).imp fun _ made => ⟨on.1, new, (follows ..).trans made, fits⟩

theorem lowest_le (lowest : r.Lowest e s p bid) {other} (h : r.Eligible e s q other) :
    price list e p ≤ price list e q := by
  rw [← (follows.of_eligible h).2, ← (follows.of_eligible lowest.1).2]
  exact lowest.2 q other h

theorem leading_cons (leading : Leading r list e before s.funded) (nodup : s.funded.Nodup)
    (first : ∀ q b, r.Eligible e s q b → ¬ before q p) :
    Leading r list e before (p :: s.funded) := by
  intro q on out t ht passed
  have new : q ∉ s.funded := fun h => out (List.mem_cons_of_mem _ h)
  suffices r.overflow = .skip ∧ Blocked e before s.funded q from
    this.imp_right fun ⟨S, nodup, sub, unfit⟩ =>
      ⟨S, nodup, fun w hw => (sub w hw).imp_left (List.mem_cons_of_mem _), unfit⟩
  rcases List.mem_cons.1 ht with rfl | ht
  · have ⟨skips, unfit⟩ := Classical.not_imp.1 fun fits =>
      (follows.eligible on new fits).elim fun b h => first q b h passed
    exact ⟨skips, leading.blocked nodup on new (Rat.not_le.1 unfit)⟩
  · exact leading q on new t ht passed

theorem winner (wins : r.rule e W) :
    (∀ w ∈ W, OnList list e w) ∧ Leading r list e (Cheaper list e) W := by
  obtain ⟨s, reached, -, rfl⟩ := Process.final_state wins
  clear wins
  induction reached with
  | first => exact ⟨nofun, fun _ _ _ => nofun⟩
  | step reached lowest _ ih =>
    exact ⟨List.forall_mem_cons.2 ⟨(follows.of_eligible lowest.1).1, ih.1⟩,
      follows.leading_cons ih.2 reached.isSet.1 fun q b h =>
        Rat.not_lt.2 (follows.lowest_le lowest h)⟩

/-- A process that skips leaves no room for a bidder. -/
theorem no_room (skips : r.overflow = .skip) (wins : r.rule e W) (on : OnList list e q)
    (new : q ∉ W) : e.limit < e.costOf W + e.cost q := by
  obtain ⟨s, -, ends, rfl⟩ := Process.final_state wins
  exact Rat.not_le.1 fun fits =>
    (follows.eligible on new fun _ => fits).elim fun _ => ends.none_eligible skips

/-- A process that stops funds every bidder, or has no room for a first of the others. -/
theorem stopper (stops : r.overflow ≠ .skip) (wins : r.rule e W) :
    ∃ z, ∀ q, OnList list e q → q ∉ W → OnList list e z ∧ z ∉ W ∧
      price list e z ≤ price list e q ∧ e.limit < e.costOf W + e.cost z := by
  obtain ⟨s, -, none | ⟨z, b, lowest, unfit⟩, rfl⟩ := Process.final_state wins
  · exact ⟨0, fun q on new =>
      (follows.eligible on new (absurd · stops)).elim fun b h => absurd h (none q b)⟩
  · refine ⟨z, fun q on new => ?_⟩
    have ⟨_, h⟩ := follows.eligible on new (absurd · stops)
    exact ⟨(follows.of_eligible lowest.1).1, lowest.1.2.1, follows.lowest_le lowest h,
      Rat.not_le.1 unfit⟩

/-- A leading budget of bidders is part of a winner. -/
theorem funds (plain : r.overflow ≠ .stopIfAny) (pos : ∀ p ∈ e.items, 0 < e.cost p)
    (budget : e.IsBudget T) (on : ∀ t ∈ T, OnList list e t)
    (leading : Leading r list e (Cheaper list e) T) : Funds r.rule e T := by
  refine Process.unfunded_induction e (claim := fun F => ∀ s : State, s.funded = F → F.Nodup →
    (∀ p ∈ F, p ∈ T) → ∃ W, r.Run e s W ∧ ∀ p ∈ T, p ∈ W) ?_ [] _ rfl List.nodup_nil nofun
  rintro _ ih s rfl nodup sub
  by_cases rest : T.filter (· ∉ s.funded) = []
  · exact (r.exists_run e s).imp fun W run =>
      ⟨run, fun p hp => run.keeps (by simpa using List.filter_eq_nil_iff.1 rest p hp)⟩
  have ⟨t, ht, least⟩ := exists_least (price list e) rest
  simp only [List.mem_filter, decide_eq_true_eq, and_imp] at ht least
  have fits : s.Fits e t := fits_within pos budget nodup sub ht.1 ht.2
  have ⟨b, eligible⟩ := follows.eligible (on t ht.1) ht.2 fun _ => fits
  have ⟨W, run, all⟩ := ih t eligible.1 ht.2 (s.after e t b.update) rfl
    (List.nodup_cons.2 ⟨ht.2, nodup⟩) (List.forall_mem_cons.2 ⟨ht.1, sub⟩)
  refine ⟨W, .step ⟨eligible, fun q other h => ?_⟩ fits (absurd · plain) run, all⟩
  rw [(follows.of_eligible eligible).2, (follows.of_eligible h).2]
  by_cases hq : q ∈ T
  · exact least q hq h.2.1
  refine Rat.not_lt.1 fun lower => ?_
  have ⟨skips, S, distinct, earlier, unfit⟩ := leading q (follows.of_eligible h).1 hq t ht.1 lower
  have : e.costOf S ≤ e.costOf s.funded :=
    costOf_le (fun p hp => pos p (budget.1.2 p (sub p hp))) distinct fun w hw =>
      Classical.not_not.1 fun new =>
        (earlier w hw).2 (Std.lt_of_lt_of_le lower (least w (earlier w hw).1 new))
  have room : _ ≤ _ := h.2.2.2 skips
  clear ih least earlier
  grind only

/-- Ties can be broken by any second key. -/
theorem exists_winner (e : Election) (key : Item → Rat) :
    ∃ V, r.rule e V ∧ Leading r list e
      (fun p q => price list e p ≤ price list e q ∧ (Cheaper list e p q ∨ key p < key q)) V := by
  classical
  generalize order : (fun p q : Item => _) = before
  refine Process.unfunded_induction e (claim := fun F => ∀ s : State, s.funded = F → F.Nodup →
    Leading r list e before F → ∃ V, r.Run e s V ∧ Leading r list e before V) ?_ [] _ rfl
    List.nodup_nil fun _ _ _ => nofun
  rintro _ ih s rfl nodup leading
  by_cases over : r.Overflows e s
  · exact ⟨_, .overflow over, leading⟩
  let tied := e.items.filter fun q => ∃ b, r.Lowest e s q b
  have mem {q b} (h : r.Lowest e s q b) : q ∈ tied :=
    List.mem_filter.2 ⟨h.1.1, decide_eq_true ⟨b, h⟩⟩
  by_cases none : tied = []
  · refine ⟨_, .done fun _ _ h => ?_, leading⟩
    have ⟨_, _, lowest⟩ := h.exists_lowest
    exact List.ne_nil_of_mem (mem lowest) none
  have ⟨p, hp, least⟩ := exists_least key none
  have ⟨bid, lowest⟩ := of_decide_eq_true (List.mem_filter.1 hp).2
  have fits : s.Fits e p := Classical.not_not.1 fun h => over ⟨p, bid, lowest, h⟩
  refine (ih p lowest.1.1 lowest.1.2.1 (s.after e p bid.update) rfl
    (List.nodup_cons.2 ⟨lowest.1.2.1, nodup⟩) (follows.leading_cons leading nodup ?_)).imp
    fun V => And.imp_left (.step lowest fits fun _ => over)
  subst order
  rintro q b h ⟨le, lower | earlier⟩
  · exact Rat.not_lt.2 (follows.lowest_le lowest h) lower
  · rw [← (follows.of_eligible h).2, ← (follows.of_eligible lowest.1).2] at le
    exact Rat.not_lt.2 (least q (mem ⟨h, fun u c hu => Rat.le_trans le (lowest.2 u c hu)⟩)) earlier

end Follows

end Axiomcheck.Lists
