import Axiomcheck.Runs

/-!
# First divergence

Some items `X` give way to items `Y`. The runs of the two elections are alike until one of these
is funded. So if an item of `Y` always bids as low as those of `X`, it is funded when they were.
-/

namespace Axiomcheck
variable {r : Process} {e e' : Election} {s : State} {X Y W : List Item} {p : Item} {bid : Bid}

/-- The item `p'` of `e'` has the cost and the supporters that `p` has in `e`. -/
def Alike (e e' : Election) (p p' : Item) : Prop :=
  e'.cost p' = e.cost p ∧ ∀ v, e'.approves v p' = e.approves v p

/-- The items `X` give way to the items `Y`, and nothing else changes. -/
structure Change (e e' : Election) (X Y : List Item) : Prop where
  voters : e'.voters = e.voters
  limit : e'.limit = e.limit
  items : ∀ p, p ∈ e'.items ↔ p ∈ Y ∨ (p ∈ e.items ∧ p ∉ X)
  fresh : ∀ p ∈ Y, p ∈ e.items → p ∈ X
  alike : ∀ p ∈ e.items, p ∉ X → Alike e e' p p

/-- A bid depends on neither the name of its item nor the other unfunded items. -/
structure Process.Local (r : Process) : Prop where
  start : ∀ {e e'}, e'.voters = e.voters → e'.limit = e.limit → r.start e' = r.start e
  bid : ∀ {e e' s p p'}, e'.voters = e.voters → e'.limit = e.limit → Alike e e' p p' →
    (∀ q ∈ s.funded, Alike e e' q q) → r.bid e' s p' = r.bid e s p

/-- Only items outside `X` are funded. -/
def State.Avoids (s : State) (e : Election) (X : List Item) : Prop :=
  ∀ p ∈ s.funded, p ∈ e.items ∧ p ∉ X

theorem State.Avoids.after {update} (avoids : s.Avoids e X) (hp : p ∈ e.items) (other : p ∉ X) :
    (s.after e p update).Avoids e X :=
  List.forall_mem_cons.2 ⟨⟨hp, other⟩, avoids⟩

/-- If there is a bid, the claim holds of it. -/
def IfBids (made : Option Bid) (claim : Bid → Prop) : Prop := ∀ b, made = some b → claim b

/-- If there is an old bid, there is a new one, at a price no higher. -/
def Undercuts (new old : Option Bid) : Prop :=
  ∀ bid, old = some bid → ∃ low, new = some low ∧ low.price ≤ bid.price

theorem Process.Lowest.exists_run (lowest : r.Lowest e s p bid) (fits : s.Fits e p)
    (calm : r.overflow = .stopIfAny → ¬ r.Overflows e s) : ∃ W, r.Run e s W ∧ p ∈ W :=
  have ⟨W, run⟩ := r.exists_run e (s.after e p bid.update)
  ⟨W, .step lowest fits calm run, run.keeps List.mem_cons_self⟩

/-- Until it funds one of them, a run has room for all the items `X` that it will fund. -/
theorem Process.Run.room (run : r.Run e s W) (valid : e.Valid) (reached : r.Reaches e s)
    (nodup : X.Nodup) (avoids : s.Avoids e X) (funds : ∀ x ∈ X, x ∈ W) :
    e.costOf s.funded + e.costOf X ≤ e.limit := by
  obtain ⟨t, last, -, rfl⟩ := run.final reached
  have ⟨set, within⟩ := last.isBudget valid.limit_nonneg
  rw [← Election.costOf_append]
  refine Rat.le_trans (sumOver_subset ?_ ?_ ?_) within
  · exact List.nodup_append.2 ⟨reached.isSet.1, nodup, fun a ha b hb h => (avoids a ha).2 (h ▸ hb)⟩
  · exact fun p hp => (List.mem_append.1 hp).elim run.keeps (funds p)
  · exact fun p hp => Rat.le_of_lt (valid.cost_pos (set.2 p hp))

namespace Change
variable (change : Change e e' X Y)
include change

theorem funded_alike (avoids : s.Avoids e X) : ∀ q ∈ s.funded, Alike e e' q q :=
  fun q hq => change.alike q (avoids q hq).1 (avoids q hq).2

theorem costOf_funded (avoids : s.Avoids e X) : e'.costOf s.funded = e.costOf s.funded :=
  sumOver_congr fun q hq => (change.funded_alike avoids q hq).1

theorem fits_iff {p'} (avoids : s.Avoids e X) (alike : Alike e e' p p') :
    s.Fits e' p' ↔ s.Fits e p := by
  simp only [State.Fits, change.costOf_funded avoids, alike.1, change.limit]

theorem unfunded (avoids : s.Avoids e X) (hp : p ∈ Y) : p ∉ s.funded :=
  fun h => (avoids p h).2 (change.fresh p hp (avoids p h).1)

theorem eligible_iff (isLocal : r.Local) (avoids : s.Avoids e X) (hp : p ∈ e.items)
    (other : p ∉ X) : r.Eligible e' s p bid ↔ r.Eligible e s p bid := by
  have alike := change.alike p hp other
  simp [Process.Eligible, change.items, hp, other, change.fits_iff avoids alike,
    isLocal.bid change.voters change.limit alike (change.funded_alike avoids)]

theorem after_eq {update} (hp : p ∈ e.items) (other : p ∉ X) :
    s.after e' p update = s.after e p update := by
  simp only [State.after, (change.alike p hp other).2]

theorem rule_iff (isLocal : r.Local) : r.rule e' W ↔ r.Run e' (r.first e) W := by
  rw [Process.rule, isLocal.start change.voters change.limit, Process.first]

/-- One round: the second run can fund an item of `Y`, or make the choice of the first. -/
theorem round (isLocal : r.Local) (avoids : s.Avoids e X) (fit : ∀ y ∈ Y, s.Fits e' y)
    (rival : ∀ x ∈ X, ∀ b, r.Eligible e s x b →
      ∃ y ∈ Y, ∃ low, r.Eligible e' s y low ∧ low.price ≤ b.price)
    (lowest : r.Lowest e s p bid) :
    (r.Overflows e' s → r.Overflows e s) ∧
    ((∃ y ∈ Y, ∃ low, r.Lowest e' s y low) ∨ (p ∉ X ∧ r.Lowest e' s p bid)) := by
  have matched {q b} (h : r.Eligible e s q b) :
      ∃ u low, r.Eligible e' s u low ∧ low.price ≤ b.price := by
    by_cases hq : q ∈ X
    · have ⟨y, _, found⟩ := rival q hq b h
      exact ⟨y, found⟩
    · exact ⟨q, b, (change.eligible_iff isLocal avoids h.1 hq).2 h, Rat.le_refl⟩
  have old {q b} (h : r.Lowest e' s q b) (hq : q ∉ Y) : r.Lowest e s q b ∧ Alike e e' q q := by
    have ⟨item, other⟩ := ((change.items q).1 h.1.1).resolve_left hq
    refine ⟨⟨(change.eligible_iff isLocal avoids item other).1 h.1, fun u c hu => ?_⟩,
      change.alike q item other⟩
    have ⟨_, _, eligible, le⟩ := matched hu
    exact Rat.le_trans (h.2 _ _ eligible) le
  constructor
  · rintro ⟨q, b, h, over⟩
    have ⟨low, alike⟩ := old h fun hq => over (fit q hq)
    exact ⟨q, b, low, mt (change.fits_iff avoids alike).2 over⟩
  have ⟨_, _, eligible, _⟩ := matched lowest.1
  have ⟨q, low, h⟩ := eligible.exists_lowest
  by_cases hq : q ∈ Y
  · exact .inl ⟨q, hq, low, h⟩
  have least u c (hu : r.Eligible e' s u c) : bid.price ≤ c.price :=
    Rat.le_trans (lowest.2 _ _ (old h hq).1.1) (h.2 u c hu)
  by_cases hp : p ∈ X
  · have ⟨y, hy, b, eligible, le⟩ := rival p hp bid lowest.1
    exact .inl ⟨y, hy, b, eligible, fun u c hu => Rat.le_trans le (least u c hu)⟩
  · exact .inr ⟨hp, (change.eligible_iff isLocal avoids lowest.1.1 hp).2 lowest.1, least⟩

theorem funds (isLocal : r.Local) (valid : e.Valid) (nodup : X.Nodup) (some : X ≠ [])
    (cheaper : ∀ y ∈ Y, e'.cost y ≤ e.costOf X)
    (bids : ∀ s, r.Reaches e s → s.Avoids e X → e.costOf X ≤ e.limit →
      ∀ x ∈ X, ∀ b, r.Eligible e s x b → ∃ y ∈ Y, Undercuts (r.bid e' s y) (r.bid e s x)) :
    Funds r.rule e X → ∃ y ∈ Y, Funds r.rule e' [y] := by
  rintro ⟨W, wins, funds⟩
  suffices ∀ s, r.Run e s W → r.Reaches e s → s.Avoids e X →
      ∃ y ∈ Y, ∃ V, r.Run e' s V ∧ y ∈ V by
    have ⟨y, hy, V, run, mem⟩ := this _ wins .first nofun
    exact ⟨y, hy, V, (change.rule_iff isLocal).2 run, by simpa using mem⟩
  clear wins
  intro s run reached avoids
  have ⟨x, hx⟩ := List.exists_mem_of_ne_nil X some
  induction run with
  | done | overflow => exact absurd hx (avoids x (funds x hx)).2
  | @step s p bid W lowest fits calm rest ih =>
    have room := (rest.step lowest fits calm).room valid reached nodup avoids funds
    have spent := valid.costOf_nonneg reached.isSet.2
    have fit y (hy : y ∈ Y) : s.Fits e' y := by
      rw [State.Fits, change.costOf_funded avoids, change.limit]
      exact Rat.le_trans (Rat.add_le_add_left.2 (cheaper y hy)) room
    have ⟨over, choice⟩ := change.round isLocal avoids fit (lowest := lowest) fun x hx b h => by
      have ⟨y, hy, under⟩ := bids s reached avoids (by grind only) x hx b h
      have ⟨low, made, le⟩ := under b h.2.2.1
      exact ⟨y, hy, low, ⟨(change.items y).2 (.inl hy), change.unfunded avoids hy, made,
        fun _ => fit y hy⟩, le⟩
    have calm' stops := mt over (calm stops)
    rcases choice with ⟨y, hy, low, chosen⟩ | ⟨other, chosen⟩
    · exact ⟨y, hy, chosen.exists_run (fit y hy) calm'⟩
    have item := lowest.1.1
    have ⟨y, hy, V, run, mem⟩ := ih funds (reached.step lowest fits) (avoids.after item other)
    rw [← change.after_eq item other] at run
    exact ⟨y, hy, V,
      .step chosen ((change.fits_iff avoids (change.alike p item other)).2 fits) calm' run, mem⟩

end Change

end Axiomcheck
