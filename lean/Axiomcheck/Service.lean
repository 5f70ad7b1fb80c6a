import Axiomcheck.Compositions
import Axiomcheck.Ranks

/-!
# Serving groups and members

A budget serves the supporters of an unfunded item if what they got accounts for so much of their
shares that the rest would not pay for the item. The families of JR, EJR and PJR follow from that.
-/

namespace Axiomcheck
open Ranked
variable {r : Rule} {f : Satisfaction} {w : Rat → Rat} {e : Election} {N : List Voter} {p t : Item}
  {v : Voter} {T G W : List Item}

/-- The worth of an item is positive and rises with its cost, but no faster than in proportion. -/
def Worth (w : Rat → Rat) : Prop :=
  (∀ c, 1 ≤ c → 0 < w c) ∧ ∀ c d, 1 ≤ c → c ≤ d → w c ≤ w d ∧ w d * c ≤ w c * d

theorem Worth.at_rate {c d : Rat} (h : Worth w) (whole : 1 ≤ c) (le : c ≤ d) :
    w d * (c / w c) ≤ d := by
  rw [Rat.div_def, ← Rat.mul_assoc, ← Rat.div_def, div_le_iff (h.1 c whole), Rat.mul_comm d]
  exact (h.2 c d whole le).2

theorem Worth.own_rate {c : Rat} (h : Worth w) (whole : 1 ≤ c) : w c * (c / w c) = c := by
  rw [Rat.mul_comm, Rat.div_mul_cancel (Rat.ne_of_gt (h.1 c whole))]

theorem Worth.rate_pos {c : Rat} (h : Worth w) (whole : 1 ≤ c) : 0 < c / w c :=
  div_pos (by grind only) (h.1 c whole)

namespace Election

/-- The most that a group who all approve `p` and `T` can have spent on `t`, while `p` was to be
had: its cost if it is in `T`, and otherwise as much for its worth as `p` would take. -/
def allowance (e : Election) (w : Rat → Rat) (p : Item) (T : List Item) (t : Item) : Rat :=
  if t ∈ T then e.cost t else w (e.cost t) * (e.cost p / w (e.cost p))

def Enough (e : Election) (w : Rat → Rat) (N : List Voter) (p : Item) (T G : List Item) : Prop :=
  ¬ e.Affords N (sumOver G (e.allowance w p T) + e.cost p)

theorem allowance_nonneg (worth : Worth w) (sane : e.Sane) (hp : p ∈ e.items) (ht : t ∈ e.items) :
    0 ≤ e.allowance w p T t := by
  refine Rat.le_of_lt ?_
  unfold allowance
  split
  · exact sane.cost_pos ht
  · exact Rat.mul_pos (worth.1 _ (sane.cost t ht)) (worth.rate_pos (sane.cost p hp))

theorem Affords.less {a b : Rat} (h : e.Affords N b) (le : a ≤ b) : e.Affords N a :=
  Rat.le_trans (Rat.mul_le_mul_of_nonneg_right le Rat.natCast_nonneg) h

theorem Enough.more {F : List Item} (h : e.Enough w N p T F) (worth : Worth w) (sane : e.Sane)
    (hp : p ∈ e.items) (inside : F.Sublist G) (items : ∀ t ∈ G, t ∈ e.items) :
    e.Enough w N p T G := fun affords => h <| affords.less <| Rat.add_le_add_right.2 <|
  sumOver_sublist inside fun t ht => allowance_nonneg worth sane hp (items t ht)

theorem Enough.lower {b : Rat} (h : (e.withLimit b).Enough w N p T G) (le : e.limit ≤ b) :
    e.Enough w N p T G :=
  fun affords => h (Rat.le_trans affords (Rat.mul_le_mul_of_nonneg_left le Rat.natCast_nonneg))

theorem IsSet.filter (h : e.IsSet W) (test : Item → Bool) : e.IsSet (W.filter test) :=
  ⟨h.1.filter _, fun t ht => h.2 t (List.mem_filter.1 ht).1⟩

theorem Agrees.sublist (h : e.Agrees N T) (ht : t ∈ T) : N.Sublist (e.supporters t) := by
  have := h.1.filter (e.approves · t)
  rwa [List.filter_eq_self.2 fun v hv => h.2.2 v hv t ht] at this

theorem Agrees.cons (h : e.Agrees N T) (hp : p ∈ T) : e.Agrees N (p :: T) :=
  ⟨h.1, h.2.1, fun v hv => List.forall_mem_cons.2 ⟨h.2.2 v hv p hp, h.2.2 v hv⟩⟩

theorem got_sublist (hv : v ∈ N) : (e.got v W).Sublist (e.gotTogether N W) := by
  have : e.got v W = e.got v (e.gotTogether N W) := by
    simp only [got, gotTogether, List.filter_filter]
    exact List.filter_congr fun t _ => by grind
  exact this ▸ List.filter_sublist

end Election
open Election

structure ServesMembers (w : Rat → Rat) (e : Election) (W : List Item) : Prop where
  worth : Worth w
  enough : ∀ N T, ∀ p ∈ e.items, p ∉ W → e.Agrees N (p :: T) → ∃ v ∈ N, e.Enough w N p T (e.got v W)

structure ServesGroups (w : Rat → Rat) (e : Election) (W : List Item) : Prop where
  worth : Worth w
  enough : ∀ N T, ∀ p ∈ e.items, p ∉ W → e.Agrees N (p :: T) → e.Enough w N p T (e.gotTogether N W)

instance : KeptAtLowerLimit (ServesMembers w) where
  kept le h := ⟨h.worth, fun N T p hp new agrees =>
    (h.enough N T p hp new agrees).imp fun _ h => ⟨h.1, h.2.lower le⟩⟩

instance : KeptAtLowerLimit (ServesGroups w) where
  kept le h := ⟨h.worth, fun N T p hp new agrees => (h.enough N T p hp new agrees).lower le⟩

instance : KeptByMoreItems (ServesMembers w) where
  kept sane set inside h := ⟨h.worth, fun N T p hp new agrees =>
    have ⟨v, hv, enough⟩ := h.enough N T p hp (fun h => new (inside.subset h)) agrees
    ⟨v, hv, enough.more h.worth sane hp (inside.filter _) (set.filter _).2⟩⟩

instance : KeptByMoreItems (ServesGroups w) where
  kept sane set inside h := ⟨h.worth, fun N T p hp new agrees =>
    (h.enough N T p hp (fun h => new (inside.subset h)) agrees).more h.worth sane hp
      (inside.filter _) (set.filter _).2⟩

theorem ServesGroups.of_members (feasible : Feasible r) (h : Always r (ServesMembers w)) :
    Always r (ServesGroups w) := fun e W sane wins =>
  have serves := h e W sane wins
  ⟨serves.worth, fun N T p hp new agrees =>
    have ⟨_, hv, enough⟩ := serves.enough N T p hp new agrees
    enough.more serves.worth sane hp (got_sublist hv)
      ((feasible.budget e W sane wins).1.filter _).2⟩

/-! ## Cohesive groups -/

/-- The set `G` has all that is funded of `T`, and with any other item of `T` is worth more. -/
structure Outweighs (w : Rat → Rat) (e : Election) (W T G : List Item) : Prop where
  has : ∀ t ∈ T, t ∈ W → t ∈ G
  more : ∀ t ∈ T, t ∉ W →
    sumOver T (fun q => w (e.cost q)) < sumOver (t :: G) fun q => w (e.cost q)

theorem funded_or_cheapest (e : Election) (T W : List Item) :
    (∀ t ∈ T, t ∈ W) ∨ ∃ p ∈ T, p ∉ W ∧ ∀ t ∈ T, t ∉ W → e.cost p ≤ e.cost t := by
  by_cases none : T.filter (· ∉ W) = []
  · exact .inl (by simpa using none)
  · exact .inr (by simpa [and_assoc] using exists_least e.cost none)

theorem Election.Enough.outweighs {test : Item → Bool} (h : e.Enough w N p T (W.filter test))
    (worth : Worth w) (sane : e.Sane) (set : e.IsSet W) (cohesive : e.Cohesive N T)
    (passes : ∀ t ∈ T, test t) (hp : p ∈ e.items)
    (cheapest : ∀ t ∈ T, t ∉ W → e.cost p ≤ e.cost t) :
    Outweighs w e W T (W.filter test) := by
  refine ⟨fun t ht funded => List.mem_filter.2 ⟨funded, passes t ht⟩, fun t ht new => ?_⟩
  have whole := sane.cost p hp
  let rate := e.cost p / w (e.cost p)
  let excess q := e.cost q - w (e.cost q) * rate
  have same : ((W.filter test).filter (· ∈ T)).Perm (T.filter (· ∈ W)) :=
    (List.perm_ext_iff_of_nodup ((set.1.filter _).filter _) (cohesive.1.1.filter _)).2 fun q => by
      simp only [List.mem_filter, decide_eq_true_eq]
      exact ⟨fun h => ⟨h.2, h.1.1⟩, fun h => ⟨⟨h.2, passes q h.1⟩, h.1⟩⟩
  have spent : sumOver (W.filter test) (e.allowance w p T) =
      sumOver (W.filter test) (fun q => w (e.cost q)) * rate +
        sumOver (T.filter (· ∈ W)) excess := by
    rw [← sumOver_perm same, sumOver_filter (xs := W.filter test), ← sumOver_mul, ← sumOver_add]
    refine sumOver_congr fun q _ => ?_
    simp only [allowance, excess, rate, decide_eq_true_eq]
    split <;> grind only
  have funded : sumOver (T.filter (· ∈ W)) excess ≤
      e.costOf T - sumOver T (fun q => w (e.cost q)) * rate := by
    rw [sumOver_filter, ← sumOver_mul, costOf, ← sumOver_sub]
    refine sumOver_le fun q hq => ?_
    split
    · exact Rat.le_refl
    next new =>
      exact (Rat.le_iff_sub_nonneg _ _).1 (worth.at_rate whole (cheapest q hq (by simpa using new)))
  have short := Rat.not_le.1 fun le => h (cohesive.2.2.2.less le)
  have own : w (e.cost p) * rate = e.cost p := worth.own_rate whole
  have pos : 0 ≤ rate := Rat.le_of_lt (worth.rate_pos whole)
  have := Rat.mul_le_mul_of_nonneg_right (worth.2 _ _ whole (cheapest t ht new)).1 pos
  refine Rat.lt_of_mul_lt_mul_right ?_ pos
  rw [sumOver_cons, Rat.add_mul]
  clear_value excess rate
  grind only

theorem Outweighs.of_funded {test : Item → Bool} (funded : ∀ t ∈ T, t ∈ W)
    (passes : ∀ t ∈ T, test t) : Outweighs w e W T (W.filter test) :=
  ⟨fun t ht h => List.mem_filter.2 ⟨h, passes t ht⟩, fun t ht new => absurd (funded t ht) new⟩

theorem ServesMembers.outweighs (h : ServesMembers w e W) (sane : e.Sane) (set : e.IsSet W)
    (cohesive : e.Cohesive N T) : ∃ v ∈ N, Outweighs w e W T (e.got v W) := by
  have agrees := cohesive.2.2.1
  obtain funded | ⟨p, hp, new, cheapest⟩ := funded_or_cheapest e T W
  · have ⟨v, hv⟩ := List.exists_mem_of_ne_nil N agrees.2.1
    exact ⟨v, hv, .of_funded funded (agrees.2.2 v hv)⟩
  · have item := cohesive.1.2 p hp
    have ⟨v, hv, enough⟩ := h.enough N T p item new (agrees.cons hp)
    exact ⟨v, hv, enough.outweighs h.worth sane set cohesive (agrees.2.2 v hv) item cheapest⟩

theorem ServesGroups.outweighs (h : ServesGroups w e W) (sane : e.Sane) (set : e.IsSet W)
    (cohesive : e.Cohesive N T) : Outweighs w e W T (e.gotTogether N W) := by
  have agrees := cohesive.2.2.1
  have ⟨v, hv⟩ := List.exists_mem_of_ne_nil N agrees.2.1
  have passes t (ht : t ∈ T) : N.any (e.approves · t) :=
    List.any_eq_true.2 ⟨v, hv, agrees.2.2 v hv t ht⟩
  obtain funded | ⟨p, hp, new, cheapest⟩ := funded_or_cheapest e T W
  · exact .of_funded funded passes
  · have item := cohesive.1.2 p hp
    exact (h.enough N T p item new (agrees.cons hp)).outweighs h.worth sane set cohesive passes
      item cheapest

/-! ## Satisfaction functions -/

/-- The satisfaction with one item of this cost. -/
def alone (f : Satisfaction) (c : Rat) : Rat := f ⟨1, c, c, c⟩

/-- The satisfaction with a set is the sum of those with its items. -/
def Sums (f : Satisfaction) : Prop :=
  f ⟨0, 0, 0, 0⟩ = 0 ∧ ForGains f fun gain => ∀ c, 1 ≤ c → gain c = alone f c

/-- No fewer items are worth no less, whatever they cost. -/
def Counts (f : Satisfaction) : Prop :=
  ∀ a b : Figures, 1 ≤ (a.count : Rat) → (a.count : Rat) ≤ b.count → f a ≤ f b

theorem Sums.worth (h : Sums f) (sane : e.Sane) (items : ∀ t ∈ T, t ∈ e.items) :
    e.worth f T = sumOver T fun t => alone f (e.cost t) := by
  induction T with
  | nil => exact h.1
  | cons t T ih =>
    have ⟨first, rest⟩ := List.forall_mem_cons.1 items
    have : e.worth f (t :: T) - e.worth f T = _ :=
      h.2.added (List.forall_mem_map.2 fun q hq => sane.cost q (rest q hq)) _ (sane.cost t first)
    rw [sumOver_cons, ← ih rest, ← this, Rat.sub_add_cancel]

theorem Counts.worth (h : Counts f) (some : T ≠ []) (le : (T.length : Rat) ≤ G.length) :
    e.worth f T ≤ e.worth f G :=
  h _ _ (by simpa only [Figures.of, List.length_map] using one_le_length some)
    (by simpa only [Figures.of, List.length_map] using le)

theorem Outweighs.count (h : Outweighs (fun _ => 1) e W T G) (nodup : T.Nodup) :
    (T.length : Rat) ≤ G.length := by
  obtain funded | ⟨p, hp, new, -⟩ := funded_or_cheapest e T W
  · simpa only [sumOver_const, Rat.mul_one] using sumOver_subset (f := fun _ => 1) nodup
      (fun t ht => h.has t ht (funded t ht)) fun _ _ => by decide
  · have more := h.more p hp new
    simp only [sumOver_const, Rat.mul_one, Rat.natCast_lt_natCast] at more
    exact Rat.natCast_le_natCast.2 (Nat.le_of_lt_succ more)

theorem Outweighs.worth (h : Outweighs (alone f) e W T G) (sums : Sums f) (sane : e.Sane)
    (one : e.IsSet T) (other : e.IsSet G) (hp : p ∈ T) (new : p ∉ W) :
    e.worth f T < e.worth f (p :: G) := by
  rw [sums.worth sane one.2, sums.worth sane (List.forall_mem_cons.2 ⟨one.2 p hp, other.2⟩)]
  exact h.more p hp new

theorem allowance_by_cost (sane : e.Sane) (hp : p ∈ e.items) :
    e.allowance (fun c => c) p T = e.cost := by
  have := sane.cost_pos hp
  funext t
  simp only [allowance]
  grind only

/-! ## The axioms -/

namespace Service
variable (feasible : Feasible r)
include feasible

theorem jr (counts : Counts f) (h : Always r (ServesGroups fun c => c)) : Satisfies r (jr f) := by
  intro e valid W wins N p cohesive
  have out := (h e W valid.sane wins).outweighs valid.sane
    (feasible.budget e W valid.sane wins).1 cohesive
  have some : e.gotTogether N W ≠ [] := fun none => by
    rw [none] at out
    exact Rat.lt_irrefl
      (out.more p List.mem_cons_self fun h => List.not_mem_nil (out.has p List.mem_cons_self h))
  have ⟨t, ht⟩ := List.exists_mem_of_ne_nil _ some
  have ⟨funded, approved⟩ := List.mem_filter.1 ht
  have ⟨v, hv, approves⟩ := List.any_eq_true.1 approved
  exact ⟨v, hv, counts.worth (List.cons_ne_nil _ _)
    (one_le_length (List.ne_nil_of_mem (List.mem_filter.2 ⟨funded, approves⟩)))⟩

theorem ejr (counts : Counts f) (h : Always r (ServesMembers fun _ => 1)) : Satisfies r (ejr f) :=
  fun e valid W wins _ _ cohesive =>
    have ⟨v, hv, out⟩ := (h e W valid.sane wins).outweighs valid.sane
      (feasible.budget e W valid.sane wins).1 cohesive
    ⟨v, hv, counts.worth cohesive.2.1 (out.count cohesive.1.1)⟩

theorem pjr (counts : Counts f) (h : Always r (ServesGroups fun _ => 1)) : Satisfies r (pjr f) :=
  fun e valid W wins _ _ cohesive =>
    have out := (h e W valid.sane wins).outweighs valid.sane
      (feasible.budget e W valid.sane wins).1 cohesive
    counts.worth cohesive.2.1 (out.count cohesive.1.1)

theorem ejrUpToAny (sums : Sums f) (h : Always r (ServesMembers (alone f))) :
    Satisfies r (ejrUpToAny f) := by
  intro e valid W wins N T cohesive
  have set := (feasible.budget e W valid.sane wins).1
  have ⟨v, hv, out⟩ := (h e W valid.sane wins).outweighs valid.sane set cohesive
  refine ⟨v, hv, fun p hp new => ?_⟩
  rw [satisfaction, got_cons, if_pos (cohesive.2.2.1.2.2 v hv p hp)]
  exact out.worth sums valid.sane cohesive.1 (set.filter _) hp new

theorem ejrUpToOne (sums : Sums f) (h : Always r (ServesMembers (alone f))) :
    Satisfies r (ejrUpToOne f) := by
  intro e valid W wins N T cohesive
  obtain funded | ⟨p, hp, new, -⟩ := funded_or_cheapest e T W
  · have serves := h e W valid.sane wins
    have set := (feasible.budget e W valid.sane wins).1
    have ⟨v, hv, out⟩ := serves.outweighs valid.sane set cohesive
    have items : ∀ t ∈ e.got v W, t ∈ e.items := (set.filter _).2
    refine ⟨v, hv, .inl ?_⟩
    rw [satisfaction, sums.worth valid.sane cohesive.1.2, sums.worth valid.sane items]
    exact sumOver_subset cohesive.1.1 (fun t ht => out.has t ht (funded t ht))
      fun t ht => Rat.le_of_lt (serves.worth.1 _ (valid.one_le_cost (items t ht)))
  · have ⟨v, hv, more⟩ := ejrUpToAny feasible sums h e valid W wins N T cohesive
    exact ⟨v, hv, .inr ⟨p, hp, new, more p hp new⟩⟩

theorem pjrUpToAny (sums : Sums f) (h : Always r (ServesGroups (alone f))) :
    Satisfies r (pjrUpToAny f) := fun e valid W wins _ _ cohesive _ =>
  have set := (feasible.budget e W valid.sane wins).1
  ((h e W valid.sane wins).outweighs valid.sane set cohesive).worth sums valid.sane cohesive.1
    (set.filter _)

omit feasible

theorem ejrUpToOne_of_ejr (h : Satisfies r (Axiomcheck.ejr f)) :
    Satisfies r (Axiomcheck.ejrUpToOne f) :=
  fun e valid W wins N T cohesive => (h e valid W wins N T cohesive).imp fun _ h => ⟨h.1, .inl h.2⟩

theorem ejrPlusCost (h : Always r (ServesMembers fun c => c)) : Satisfies r ejrPlusCost := by
  intro e valid W wins N p hp new agrees
  simpa only [Enough, allowance_by_cost valid.sane hp, costOf] using
    (h e W valid.sane wins).enough N [] p hp new agrees

theorem pjrPlus (h : Always r (ServesGroups fun c => c)) : Satisfies r pjrPlus := by
  intro e valid W wins N p hp new agrees
  simpa only [Enough, allowance_by_cost valid.sane hp, costOf] using
    (h e W valid.sane wins).enough N [] p hp new agrees

theorem ejrPlus (counts : ∀ got : Figures, got.count ≤ f got)
    (h : Always r (ServesMembers fun _ => 1)) : Satisfies r (ejrPlus f) := by
  intro e valid W wins N p hp new agrees
  have ⟨v, hv, enough⟩ := (h e W valid.sane wins).enough N [] p hp new agrees
  refine ⟨v, hv, fun affords => enough (affords.less ?_)⟩
  have count : ((e.got v W).length : Rat) ≤ e.satisfaction f v W :=
    List.length_map (as := e.got v W) e.cost ▸ counts (Figures.of ((e.got v W).map e.cost))
  have := Rat.mul_le_mul_of_nonneg_right count (Rat.le_of_lt (valid.cost_pos hp))
  rw [sumOver_congr (g := fun _ => e.cost p) fun t _ => by
    rw [allowance, if_neg List.not_mem_nil]; grind only, sumOver_const]
  grind only

end Service

end Axiomcheck
