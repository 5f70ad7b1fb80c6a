import Axiomcheck.Optima

/-!
# Optimising rules, when some items give way to others

Discounts, splits, mergers and clones are all such exchanges. They need only a monotone objective.
-/

namespace Axiomcheck.Optimising
open Ranked (ForGains)

variable {objective : Objective} {f : Satisfaction} {e e' : Election} {S W X Y B : List Item}
  {wants : Voter → Bool}

/-- The items `X` of one election give way to `Y` in the other. `wants` has their supporters. -/
structure Exchange (e e' : Election) (X Y : List Item) (wants : Voter → Bool) : Prop where
  old : e.Proper
  new : e'.Proper
  voters : e'.voters = e.voters
  limit : e'.limit = e.limit
  gone : ∀ p ∈ X, p ∈ e.items ∧ ∀ v ∈ e.voters, e.approves v p = wants v
  come : ∀ p ∈ Y, p ∈ e'.items ∧ ∀ v ∈ e.voters, e'.approves v p = wants v
  rest : ∀ p, p ∈ e.items ∧ p ∉ X ↔ p ∈ e'.items ∧ p ∉ Y
  alike : ∀ p ∈ e.items, p ∉ X → e'.cost p = e.cost p ∧ ∀ v, e'.approves v p = e.approves v p

theorem Exchange.symm (h : Exchange e e' X Y wants) : Exchange e' e Y X wants where
  old := h.new
  new := h.old
  voters := h.voters.symm
  limit := h.limit.symm
  gone := h.voters ▸ h.come
  come := h.voters ▸ h.gone
  rest p := (h.rest p).symm
  alike p item kept :=
    have ⟨item, kept⟩ := (h.rest p).2 ⟨item, kept⟩
    ⟨(h.alike p item kept).1.symm, fun v => ((h.alike p item kept).2 v).symm⟩

theorem got_of_all {v : Voter} {wanted : Bool} (h : ∀ p ∈ S, e.approves v p = wanted) :
    e.got v S = if wanted then S else [] := by
  cases wanted <;> simpa [Election.got] using h

/-- A budget may give up its items of `X` for items `B` that cost no more and are worth no less. -/
theorem Exchange.improves (h : Exchange e e' X Y wants) (budget : e.IsBudget S) {A : List Item}
    (has : (S.filter (· ∈ X)).Perm A) (nodup : B.Nodup) (inside : ∀ p ∈ B, p ∈ Y)
    (cheaper : e'.costOf B ≤ e.costOf A) (better : Below f (A.map e.cost) (B.map e'.cost)) :
    Improves f e S e' (B ++ S.filter (· ∉ X)) := by
  have parts : S.Perm (A ++ S.filter (· ∉ X)) := by
    simpa using (List.filter_append_perm (· ∈ X) S).symm.trans (has.append_right _)
  have kept : ∀ p ∈ S.filter (· ∉ X), p ∈ e.items ∧ p ∉ X := by have := budget.1.2; grind
  have distinct := budget.1.1.filter (· ∉ X)
  generalize S.filter (· ∉ X) = R at parts kept distinct
  have alike p hp := h.alike p (kept p hp).1 (kept p hp).2
  have stays p hp := (h.rest p).1 (kept p hp)
  refine ⟨⟨⟨List.nodup_append.2 ⟨nodup, distinct, by grind only⟩, ?_⟩, ?_⟩, fun v hv => ?_⟩
  · exact List.forall_mem_append.2
      ⟨fun p hp => (h.come p (inside p hp)).1, fun p hp => (stays p hp).1⟩
  · have fits := (budget.perm parts).2
    have same : e'.costOf R = e.costOf R := sumOver_congr fun p hp => (alike p hp).1
    rw [Election.costOf_append] at fits ⊢
    rw [h.limit]
    grind only
  · have same : (e'.got v R).map e'.cost = (e.got v R).map e.cost := by
      rw [Election.got, List.filter_congr fun p hp => (alike p hp).2 v]
      exact List.map_congr_left fun p hp => (alike p (List.mem_filter.1 hp).1).1
    have old := got_of_all (S := A) fun p hp => (h.gone p (by grind [has.mem_iff])).2 v hv
    have new := got_of_all fun p hp => (h.come p (inside p hp)).2 v hv
    rw [Election.satisfaction_perm parts]
    simp only [Election.satisfaction, Election.worth, Election.got, List.filter_append,
      List.map_append] at same old new ⊢
    rw [same, old, new]
    split
    · exact better _ (h.old.whole fun p hp => (kept p (List.mem_filter.1 hp).1).1)
    · exact Rat.le_refl

/-- If a winner has all of `X`, and `B` can replace those, some new winner has an item of `Y`. -/
theorem Exchange.funds (h : Exchange e e' X Y wants) (monotone : Monotone objective f)
    (funded : Funds (optimising objective f) e X) (distinct : X.Nodup) (nodup : B.Nodup)
    (some : B ≠ []) (inside : ∀ p ∈ B, p ∈ Y) (cheaper : e'.costOf B ≤ e.costOf X)
    (better : Below f (X.map e.cost) (B.map e'.cost)) :
    ∃ y ∈ Y, Funds (optimising objective f) e' [y] := by
  obtain ⟨W, wins, has⟩ := funded
  obtain ⟨b, hb⟩ := List.exists_mem_of_ne_nil B some
  obtain ⟨V, winner, y, hy, has⟩ := exchange monotone h.old h.new h.voters wins (∃ y ∈ Y, y ∈ ·)
    (h.improves wins.1 (filter_mem_perm wins.1.1.1 distinct has) nodup inside cheaper better)
    ⟨b, inside b hb, List.mem_append_left _ hb⟩
    fun V budget none => ⟨_, h.symm.improves (A := []) (B := []) budget (by simp; grind) .nil
      (by simp) Rat.le_refl .refl⟩
  exact ⟨y, hy, V, winner, by simpa⟩

theorem discount (monotone : Monotone objective f)
    (cheaper : ∀ c c', 1 ≤ c' → c = c' + 1 → ForGains f fun gain => gain c ≤ gain c') :
    Satisfies (optimising objective f) discount := by
  intro e valid p hp dear funded
  have proper := valid.proper
  have change : Exchange e (e.withCost p (e.cost p - 1)) [p] [p] (e.approves · p) := by
    refine ⟨proper, ⟨proper.nodup, proper.limit, ?_⟩, rfl, rfl, by simpa, ?_, fun _ => .rfl, ?_⟩ <;>
      have := proper.cost <;> simp only [Election.withCost] <;> grind
  simpa using change.funds (B := [p]) monotone funded (by simp) (by simp) (by simp) (by simp)
    (by simp [Election.withCost]; grind)
    (by simpa [Election.withCost] using Below.single (cheaper _ _ (by grind) (by grind)))

theorem exchange_of_replace {c : Item → Rat} {p : Item} (proper : e.Proper)
    (gone : ∀ q ∈ X, q ∈ e.items ∧ ∀ v ∈ e.voters, e.approves v q = e.approves v p)
    (nodup : Y.Nodup) (new : ∀ y ∈ Y, y ∉ e.items ∧ 1 ≤ c y) :
    Exchange e (e.replace X Y c p) X Y (e.approves · p) := by
  have := proper.cost
  refine ⟨proper, ⟨List.nodup_append.2 ⟨nodup, proper.nodup.filter _, ?_⟩, proper.limit, ?_⟩,
    rfl, rfl, gone, ?_, ?_, ?_⟩ <;> (try simp only [Election.replace]) <;> grind

theorem splitting (monotone : Monotone objective f)
    (parts : ∀ a b, 1 ≤ a → 1 ≤ b → OneAndTwo f (· ≤ ·) (a + b) a b) :
    Satisfies (optimising objective f) splitting := by
  intro e valid p Y c ⟨hp, nodup, length, total, new⟩ funded
  have costs : Y.map (e.replace [p] Y c p).cost = Y.map c :=
    List.map_congr_left fun _ h => if_pos h
  have some : Y ≠ [] := by grind
  refine (exchange_of_replace valid.proper (by simpa) nodup (by grind)).funds monotone funded
    (by simp) nodup some (fun _ h => h) ?_ ?_
  · simp only [Election.costOf, sumOver, costs] at total ⊢
    simp [total, Rat.add_zero]
  · rw [costs, List.map_singleton, ← total]
    exact below_parts parts (by simpa) (List.forall_mem_map.2 (by grind))

theorem merging (monotone : Monotone objective f)
    (whole : ∀ a b, 1 ≤ a → 1 ≤ b → OneAndTwo f (fun one two => two ≤ one) (a + b) a b) :
    Satisfies (optimising objective f) merging := by
  intro e valid X p y set _ hp new same funded
  have costs := valid.proper.whole set.2
  have dear : 1 ≤ e.costOf X := Rat.le_trans (valid.one_le_cost (set.2 p hp))
    (le_sumOver hp fun q hq => Rat.le_of_lt (valid.cost_pos (set.2 q hq)))
  have change := exchange_of_replace (Y := [y]) (c := fun _ => e.costOf X) valid.proper
    (fun q hq => ⟨set.2 q hq, same q hq⟩) (by simp) (by simp [new, dear])
  simpa using change.funds (B := [y]) monotone funded set.1 (by simp) (by simp) (by simp)
    (by simp [Election.replace, Rat.add_zero])
    (by simpa [Election.replace] using
      show Below f _ [e.costOf X] from below_whole whole (by grind [List.map_eq_nil_iff]) costs)

theorem clones (monotone : Monotone objective f)
    (twin : ∀ c, 1 ≤ c → OneAndTwo f (fun one two => two ≤ one) c c c) :
    Satisfies (optimising objective f) clones := by
  intro e valid p hp y new W wins
  have proper := valid.proper
  have whole := proper.cost p hp
  have added := exchange_of_replace (X := []) (Y := [y]) (c := fun _ => e.cost p) (p := p) proper
    (by simp) (by simp) (by simp [new, whole])
  have other : p ≠ y := by grind only
  generalize changed : e.replace [] [y] (fun _ => e.cost p) p = e' at added
  have costs : e'.cost p = e.cost p ∧ e'.cost y = e.cost p := by simp [← changed, Election.replace]
  have change : Exchange e e' [p] [p, y] (e.approves · p) := by
    refine ⟨proper, added.new, added.voters, added.limit, by simpa, ?_, ?_, ?_⟩ <;>
      subst changed <;> simp only [Election.replace] <;> grind
  by_cases funded : p ∈ W
  · obtain ⟨q, hq, V, winner, has⟩ := change.funds (B := [p]) monotone ⟨W, wins, by simpa⟩ (by simp)
      (by simp) (by simp) (by simp) (by simp [costs]) (by simpa [costs] using Below.refl)
    exact ⟨V, winner, by grind⟩
  have absent : y ∉ W := fun h => new (wins.1.1.2 y h)
  refine exchange monotone proper change.new change.voters wins _
    (change.improves (A := []) (B := []) wins.1 (by simp; grind) .nil (by simp) Rat.le_refl .refl)
    (by simp [funded, absent]) fun V budget bad => ?_
  have back {A} (nodup : List.Nodup A) (h : ∀ q, q ∈ V ∧ (q = p ∨ q = y) ↔ q ∈ A) :=
    change.symm.improves (f := f) (A := A) (B := [p]) budget
      ((List.perm_ext_iff_of_nodup (budget.1.1.filter _) nodup).2 (by simpa using h))
      (by simp) (by simp)
  by_cases first : p ∈ V <;> by_cases second : y ∈ V
  · exact ⟨_, back (A := [p, y]) (by simpa) (by grind) (by simp [costs]; grind)
      (by simpa [costs] using show Below f [_, _] [_] from (twin _ whole).related)⟩
  · exact ⟨_, back (A := [p]) (by simp) (by grind) (by simp [costs]) (by simpa [costs] using .refl)⟩
  · exact ⟨_, back (A := [y]) (by simp) (by grind) (by simp [costs]) (by simpa [costs] using .refl)⟩
  · simp [funded, first, second] at bad

theorem withdrawal : Satisfies (optimising objective f) withdrawal := by
  intro e _ _ p _ W ⟨⟨⟨nodup, items⟩, fits⟩, best⟩ unfunded
  refine ⟨W, ⟨⟨⟨nodup, by grind [Election.without]⟩, fits⟩, fun S budget => ?_⟩, fun _ => .rfl⟩
  exact best S ⟨⟨budget.1.1, fun q hq => (List.mem_filter.1 (budget.1.2 q hq)).1⟩, budget.2⟩

end Axiomcheck.Optimising
