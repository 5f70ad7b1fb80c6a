import Axiomcheck.Divergence

/-!
# Axioms about a change of the items, for any process

Discounts, splits and merges ask only how bids depend on costs. Clones and withdrawals ask nothing
of the bids.
-/

namespace Axiomcheck
variable {r : Process} {e : Election} {X Y : List Item} {p : Item}

theorem Change.withCost {c} (hp : p ∈ e.items) : Change e (e.withCost p c) [p] [p] := by
  refine ⟨rfl, rfl, ?_, fun _ h _ => h, fun q _ h => ⟨if_neg (by simpa using h), fun _ => rfl⟩⟩
  grind [Election.withCost]

theorem Change.replace {c} (fresh : ∀ y ∈ Y, y ∉ e.items) : Change e (e.replace X Y c p) X Y := by
  refine ⟨rfl, rfl, by simp [Election.replace], fun y hy h => absurd h (fresh y hy), ?_⟩
  exact fun q hq _ => ⟨if_neg (fresh q · hq), fun _ => if_neg (fresh q · hq)⟩

theorem Change.without : Change e (e.without X) X [] := by
  refine ⟨rfl, rfl, ?_, ?_, ?_⟩ <;> simp [Election.without, Alike]

theorem of_exists_single {claim : Item → Prop} (h : ∃ y ∈ [p], claim y) : claim p := by
  simpa using h

theorem Election.costOf_single : e.costOf [p] = e.cost p := Rat.add_zero _

/-- One of several amounts, each at least 1, falls short of their sum by at least 1. -/
theorem add_one_le_sumOver {c : Item → Rat} (hp : p ∈ Y) (several : 2 ≤ Y.length)
    (whole : ∀ y ∈ Y, 1 ≤ c y) : c p + 1 ≤ sumOver Y c := by
  have ⟨q, hq⟩ := List.exists_mem_of_length_pos (l := Y.erase p) (by grind)
  have rest y (hy : y ∈ Y.erase p) := whole y (List.mem_of_mem_erase hy)
  rw [sumOver_erase hp, Rat.add_le_add_left]
  exact Rat.le_trans (rest q hq) (le_sumOver hq fun y hy => Rat.le_trans (by decide) (rest y hy))

namespace Process

/-- Of two items with the same supporters and related costs, the second bids no higher. -/
def Favours (r : Process) (related : Rat → Rat → Prop) : Prop :=
  ∀ {e e' : Election} {X Y s x y}, e.Valid → Change e e' X Y → r.Reaches e s → s.Avoids e X →
    x ∈ e.items → (∀ v ∈ e.voters, e'.approves v y = e.approves v x) →
    1 ≤ e'.cost y → e'.cost y ≤ e.limit → related (e.cost x) (e'.cost y) →
    Undercuts (r.bid e' s y) (r.bid e s x)

theorem discount (isLocal : r.Local) (favours : r.Favours fun c c' => c' + 1 ≤ c) :
    Satisfies r.rule discount := by
  intro e valid p hp dear funded
  have change := Change.withCost (c := e.cost p - 1) hp
  have cost : (e.withCost p (e.cost p - 1)).cost p = e.cost p - 1 := if_pos rfl
  have single := e.costOf_single (p := p)
  refine of_exists_single (change.funds isLocal valid (by simp) (by simp) ?_ ?_ funded)
  · grind
  · intro s reached avoids within x hx _ _
    obtain rfl := List.mem_singleton.1 hx
    exact ⟨x, hx, favours valid change reached avoids hp (fun _ _ => rfl)
      (by grind only) (by grind only) (by grind only)⟩

theorem splitting (isLocal : r.Local) (favours : r.Favours fun c c' => c' + 1 ≤ c) :
    Satisfies r.rule splitting := by
  intro e valid p Y c ⟨hp, _, several, sum, parts⟩
  have change := Change.replace (X := [p]) (c := c) (p := p) fun y hy => (parts y hy).1
  have cost y (hy : y ∈ Y) : (e.replace [p] Y c p).cost y = c y := if_pos hy
  have less y (hy : y ∈ Y) := add_one_le_sumOver hy several fun y hy => (parts y hy).2.1
  have single := e.costOf_single (p := p)
  refine change.funds isLocal valid (by simp) (by simp) (by grind only) ?_
  intro s reached avoids within x hx _ _
  obtain rfl := List.mem_singleton.1 hx
  have ⟨y, hy⟩ := List.exists_mem_of_length_pos (l := Y) (by omega)
  exact ⟨y, hy, favours valid change reached avoids hp (fun _ _ => if_pos hy)
    (by grind only) (by grind only) (by grind only)⟩

theorem merging (isLocal : r.Local) (favours : r.Favours fun c c' => c + 1 ≤ c') :
    Satisfies r.rule merging := by
  intro e valid X p y set several hp fresh same funded
  have hy := List.mem_singleton_self y
  have change := Change.replace (e := e) (X := X) (Y := [y]) (c := fun _ => e.costOf X) (p := p)
    (by simpa using fresh)
  have cost : (e.replace X [y] (fun _ => e.costOf X) p).cost y = e.costOf X := if_pos hy
  refine of_exists_single
    (change.funds isLocal valid set.1 (List.ne_nil_of_mem hp) (by simp [cost]) ?_ funded)
  intro s reached avoids within x hx _ _
  have whole q (hq : q ∈ X) := valid.one_le_cost (set.2 q hq)
  have more : e.cost x + 1 ≤ e.costOf X := add_one_le_sumOver hx several whole
  have := whole x hx
  exact ⟨y, hy, favours valid change reached avoids (set.2 x hx)
    (fun v hv => (if_pos hy).trans (same x hx v hv).symm)
    (by grind only) (by rwa [cost]) (by rwa [cost])⟩

theorem withdrawal (isLocal : r.Local) (skips : r.overflow = .skip) :
    Satisfies r.rule withdrawal := by
  intro e _ _ x _ W wins lost
  have change := Change.without (e := e) (X := [x])
  suffices ∀ s, r.Run e s W → s.Avoids e [x] → r.Run (e.without [x]) s W from
    ⟨W, (change.rule_iff isLocal).2 (this _ wins nofun), fun _ => .rfl⟩
  have old {s q b} (avoids : s.Avoids e [x]) (h : r.Eligible (e.without [x]) s q b) :
      r.Eligible e s q b :=
    have ⟨item, other⟩ := ((change.items q).1 h.1).resolve_left nofun
    (change.eligible_iff isLocal avoids item other).1 h
  clear wins
  intro s run avoids
  induction run with
  | done none => exact .done fun q b h => none q b (old avoids h)
  | overflow over => exact absurd over (not_overflows skips)
  | @step s p bid W lowest fits _ rest ih =>
    have item := lowest.1.1
    have other : p ∉ [x] := fun h => lost (List.mem_singleton.1 h ▸ rest.keeps List.mem_cons_self)
    exact .step ⟨(change.eligible_iff isLocal avoids item other).2 lowest.1,
      fun q b h => lowest.2 q b (old avoids h)⟩ fits (fun _ => not_overflows skips)
      (ih lost (avoids.after item other))

theorem clones (isLocal : r.Local) : Satisfies r.rule clones := by
  intro e _ x hx y fresh W wins
  have hy := List.mem_singleton_self y
  have change := Change.replace (e := e) (X := []) (Y := [y]) (c := fun _ => e.cost x) (p := x)
    (by simpa using fresh)
  have twin : Alike e (e.replace [] [y] (fun _ => e.cost x) x) x y :=
    ⟨if_pos hy, fun _ => if_pos hy⟩
  generalize e.replace [] [y] (fun _ => e.cost x) x = e' at change twin
  suffices ∀ s, r.Run e s W → s.Avoids e [] → x ∉ s.funded →
      ∃ V, r.Run e' s V ∧ (x ∈ W ↔ x ∈ V ∨ y ∈ V) by
    simpa only [change.rule_iff isLocal] using this (r.first e) wins nofun nofun
  have old {s q b} (avoids : s.Avoids e []) (new : x ∉ s.funded) (h : r.Eligible e' s q b) :
      ∃ u, r.Eligible e s u b ∧ (s.Fits e' q ↔ s.Fits e u) := by
    rcases (change.items q).1 h.1 with hq | ⟨item, other⟩
    · obtain rfl := List.mem_singleton.1 hq
      have fits := change.fits_iff avoids twin
      have same := isLocal.bid change.voters change.limit twin (change.funded_alike avoids)
      exact ⟨x, ⟨hx, new, same ▸ h.2.2.1, fun skips => fits.1 (h.2.2.2 skips)⟩, fits⟩
    · exact ⟨q, (change.eligible_iff isLocal avoids item other).1 h,
        change.fits_iff avoids (change.alike q item other)⟩
  have still {s q b} (avoids : s.Avoids e []) (new : x ∉ s.funded) (h : r.Lowest e s q b) :
      r.Lowest e' s q b ∧ (s.Fits e' q ↔ s.Fits e q) :=
    ⟨⟨(change.eligible_iff isLocal avoids h.1.1 nofun).2 h.1,
      fun _ c hu => (old avoids new hu).elim fun u found => h.2 u c found.1⟩,
      change.fits_iff avoids (change.alike q h.1.1 nofun)⟩
  clear wins
  intro s run avoids new
  induction run with
  | done none =>
    exact ⟨_, .done fun _ b h => (old avoids new h).elim fun u found => none u b found.1,
      by simp [change.unfunded avoids hy]⟩
  | overflow over =>
    have ⟨q, b, lowest, unfit⟩ := over
    have ⟨chosen, fits⟩ := still avoids new lowest
    exact ⟨_, .overflow ⟨q, b, chosen, mt fits.1 unfit⟩, by simp [change.unfunded avoids hy]⟩
  | @step s p bid W lowest fits calm rest ih =>
    have ⟨chosen, fit⟩ := still avoids new lowest
    have calm' stops : ¬ r.Overflows e' s := fun ⟨q, b, h, unfit⟩ =>
      have ⟨u, eligible, same⟩ := old avoids new h.1
      calm stops ⟨u, b, ⟨eligible, fun w c hw =>
        h.2 w c ((change.eligible_iff isLocal avoids hw.1 nofun).2 hw)⟩, mt same.2 unfit⟩
    by_cases hp : x = p
    · have ⟨V, run, mem⟩ := chosen.exists_run (fit.2 fits) calm'
      exact ⟨V, run, by simp [hp, mem, rest.keeps List.mem_cons_self]⟩
    have ⟨V, run, same⟩ := ih (avoids.after lowest.1.1 nofun) (by simp [State.after, hp, new])
    rw [← change.after_eq lowest.1.1 nofun] at run
    exact ⟨V, .step chosen (fit.2 fits) calm' run, same⟩

/-- A process that skips leaves no room for an item that always bids. -/
theorem exhaustive (skips : r.overflow = .skip)
    (bids : ∀ e s, e.Valid → r.Reaches e s → ∀ p ∈ e.items, s.Fits e p → (r.bid e s p).isSome) :
    Satisfies r.rule exhaustive := by
  intro e valid W wins p hp new
  obtain ⟨s, reached, ends, rfl⟩ := final_state wins
  refine Rat.not_le.1 fun fits => ?_
  have ⟨bid, made⟩ := Option.isSome_iff_exists.1 (bids e s valid reached p hp fits)
  exact ends.none_eligible skips ⟨hp, new, made, fun _ => fits⟩

end Process

theorem budgetMonotonicity_of_exhaustive {r : Rule} (h : Satisfies r exhaustive) :
    Satisfies r budgetMonotonicity :=
  fun e valid W wins p hp new fits => absurd fits (Rat.not_le.2 (h e valid W wins p hp new))

end Axiomcheck
