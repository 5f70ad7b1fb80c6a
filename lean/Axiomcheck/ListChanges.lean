import Axiomcheck.Lists

/-!
# Funded items that move up a priority list

If funded items move up the list, or give way to parts that stand no lower, the winner is still a
leading set. That gives strong splitting, and more support for a set of items.
-/

namespace Axiomcheck.Lists
variable {r : Process} {list : Priority} {e e' : Election} {X : List Item}

/-- One more supporter never moves an item down the list. -/
def Rising (list : Priority) : Prop :=
  ∀ c k limit, 1 ≤ c → 0 ≤ k → Undercuts (list c (k + 1) limit) (list c k limit)

/-- A lower cost never moves an item down the list. -/
def Thrifty (list : Priority) : Prop :=
  ∀ c c' k limit, 1 ≤ c' → c' + 1 ≤ c → 0 ≤ k → Undercuts (list c' k limit) (list c k limit)

theorem undercuts_self {made : Option Bid} : Undercuts made made := fun b h => ⟨b, h, Rat.le_refl⟩

theorem entry_alike {Y p} (change : Change e e' X Y) (hp : p ∈ e.items) (other : p ∉ X) :
    entry list e' p = entry list e p := by
  have ⟨cost, approves⟩ := change.alike p hp other
  simp only [entry, Election.supporters, change.voters, change.limit, cost, approves]

theorem Follows.funds_higher (follows : Follows r list) (plain : r.overflow ≠ .stopIfAny)
    (valid : e.Valid) {N approves} (changed : e' = { e with voters := N, approves := approves })
    (higher : ∀ p ∈ X, Undercuts (entry list e' p) (entry list e p))
    (same : ∀ p ∈ e.items, p ∉ X → entry list e' p = entry list e p) :
    Funds r.rule e X → Funds r.rule e' X := by
  rintro ⟨W, wins, funds⟩
  have ⟨on, leading⟩ := follows.winner wins
  have up w (hw : w ∈ W) : OnList list e' w ∧ price list e' w ≤ price list e w := by
    refine undercuts_price ?_ (changed ▸ (on w hw).1) (on w hw)
    by_cases h : w ∈ X
    · exact higher w h
    · exact same w (on w hw).1 h ▸ undercuts_self
  suffices Funds r.rule e' W from this.imp fun V ⟨wins, all⟩ => ⟨wins, fun p h => all p (funds p h)⟩
  subst changed
  refine follows.funds plain (fun _ => valid.cost_pos)
    (Process.winner_isBudget (e := e) wins valid.limit_nonneg) (fun w hw => (up w hw).1) ?_
  intro q listed new t ht passed
  have still := same q listed.1 fun h => new (funds q h)
  have old {w} (hw : w ∈ W) (h : Cheaper list { e with voters := N, approves := approves } q w) :
      Cheaper list e q w := by
    rw [Cheaper, price, still] at h
    exact Std.lt_of_lt_of_le h (up w hw).2
  have ⟨skips, S, nodup, earlier, unfit⟩ :=
    leading q ⟨listed.1, still ▸ listed.2⟩ new t ht (old ht passed)
  exact ⟨skips, S, nodup,
    fun w hw => ⟨(earlier w hw).1, mt (old (earlier w hw).1) (earlier w hw).2⟩, unfit⟩

theorem Follows.supportSet (follows : Follows r list) (plain : r.overflow ≠ .stopIfAny)
    (rising : Rising list) : Satisfies r.rule supportSet := by
  intro e valid X set _ v hv before
  refine follows.funds_higher (e' := e.withSupport v X) plain valid rfl (fun p hp => ?_)
    fun p => entry_alike (Change.withSupport set.2)
  rw [entry, (Election.supporters_withSupport valid hv hp (before p hp)).length_eq,
    List.length_cons, Rat.natCast_add]
  exact rising _ _ _ (valid.one_le_cost (set.2 p hp)) Rat.natCast_nonneg

theorem Follows.supportSetNewVoter (follows : Follows r list) (plain : r.overflow ≠ .stopIfAny)
    (rising : Rising list) : Satisfies r.rule supportSetNewVoter := by
  intro e valid X set some v new funded
  have same p : entry list (e.withIdle v) p = entry list e p := by
    rw [entry, Election.supporters_withIdle new]
    rfl
  rw [← Election.withIdle_withSupport]
  exact follows.supportSet plain rising _ (valid.withIdle new) X set some v List.mem_cons_self
    (fun _ _ => Election.withIdle_approves)
    (follows.funds_higher plain valid rfl (fun p _ => same p ▸ undercuts_self)
      (fun p _ _ => same p) funded)

theorem Follows.strongSplitting (follows : Follows r list) (plain : r.overflow ≠ .stopIfAny)
    (thrifty : Thrifty list) : Satisfies r.rule strongSplitting := by
  intro e valid p Y c ⟨hp, nodup, several, sum, parts⟩ ⟨W, wins, funds⟩
  have won := funds p List.mem_cons_self
  have ⟨on, leading⟩ := follows.winner wins
  have ⟨set, within⟩ := Process.winner_isBudget wins valid.limit_nonneg
  have change := Change.replace (X := [p]) (c := c) (p := p) fun y hy => (parts y hy).1
  have cost y (hy : y ∈ Y) : (e.replace [p] Y c p).cost y = c y := if_pos hy
  have under y (hy : y ∈ Y) : Undercuts (entry list (e.replace [p] Y c p) y) (entry list e p) := by
    rw [entry, cost y hy, show (e.replace [p] Y c p).supporters y = e.supporters p from
      List.filter_congr fun _ _ => if_pos hy]
    exact thrifty _ _ _ _ (parts y hy).2.1
      (sum ▸ add_one_le_sumOver hy several fun y hy => (parts y hy).2.1) Rat.natCast_nonneg
  generalize e.replace [p] Y c p = e' at change cost under
  -- In any set, `p` gives way to its parts, which cost as much and stand no lower.
  let swap (S : List Item) := if p ∈ S then Y ++ S.erase p else S
  have mem {S : List Item} (h : S.Nodup) w : w ∈ swap S ↔ (p ∈ S ∧ w ∈ Y) ∨ (w ≠ p ∧ w ∈ S) := by
    by_cases has : p ∈ S
    · simp [swap, has, h.mem_erase_iff]
    · simpa [swap, has] using fun hw (same : w = p) => has (same ▸ hw)
  have swapped {S} (h : e.IsSet S) : (swap S).Nodup ∧ e'.costOf (swap S) = e.costOf S := by
    have rest {R : List Item} (sub : ∀ w ∈ R, w ≠ p ∧ w ∈ S) : e'.costOf R = e.costOf R :=
      sumOver_congr fun w hw =>
        (change.alike w (h.2 w (sub w hw).2) (by simpa using (sub w hw).1)).1
    by_cases has : p ∈ S <;> simp only [swap, has, if_true, if_false]
    · refine ⟨List.nodup_append.2 ⟨nodup, h.1.erase p, fun y hy w hw same =>
        (parts y hy).1 (same ▸ h.2 w (List.mem_of_mem_erase hw))⟩, ?_⟩
      rw [Election.costOf_append, rest fun _ => h.1.mem_erase_iff.1, Election.costOf,
        sumOver_congr cost, sum]
      exact (sumOver_erase has).symm
    · exact ⟨h.1, rest fun w hw => ⟨fun same => has (same ▸ hw), hw⟩⟩
  have up {S : List Item} (distinct : S.Nodup) (sub : ∀ w ∈ S, w ∈ W) w (hw : w ∈ swap S) :
      ∃ u ∈ S, OnList list e' w ∧ price list e' w ≤ price list e u := by
    rcases (mem distinct w).1 hw with ⟨has, hy⟩ | ⟨other, hw⟩
    · exact ⟨p, has, undercuts_price (under w hy) ((change.items w).2 (.inl hy)) (on p won)⟩
    have listed := on w (sub w hw)
    have other : w ∉ [p] := by simpa using other
    exact ⟨w, hw, undercuts_price (entry_alike change listed.1 other ▸ undercuts_self)
      ((change.items w).2 (.inr ⟨listed.1, other⟩)) listed⟩
  have all y (hy : y ∈ Y) : y ∈ swap W := (mem set.1 y).2 (.inl ⟨won, hy⟩)
  have on' w (hw : w ∈ swap W) := (up set.1 (fun _ => id) w hw).elim fun _ h => h.2.1
  suffices Funds r.rule e' (swap W) from this.imp fun V h => ⟨h.1, fun y hy => h.2 y (all y hy)⟩
  refine follows.funds plain (fun q hq => ?_) ⟨⟨(swapped set).1, fun w hw => (on' w hw).1⟩,
    by rwa [(swapped set).2, change.limit]⟩ on' fun q listed new t ht passed => ?_
  · rcases (change.items q).1 hq with hy | ⟨item, other⟩
    · exact cost q hy ▸ Std.lt_of_lt_of_le (by decide) (parts q hy).2.1
    · exact (change.alike q item other).1 ▸ valid.cost_pos item
  have ⟨item, other⟩ := ((change.items q).1 listed.1).resolve_left (mt (all q) new)
  have still := entry_alike (list := list) change item other
  have old {w u} (le : price list e' w ≤ price list e u) (h : Cheaper list e' q w) :
      Cheaper list e q u := by
    rw [Cheaper, price, still] at h
    exact Std.lt_of_lt_of_le h le
  have ⟨u, hu, _, le⟩ := up set.1 (fun _ => id) t ht
  have ⟨skips, S, distinct, earlier, unfit⟩ := leading q ⟨item, still ▸ listed.2⟩
    (fun h => new ((mem set.1 q).2 (.inr ⟨by simpa using other, h⟩))) u hu (old le passed)
  have sub w hw := (earlier w hw).1
  have ⟨distinct', same⟩ := swapped ⟨distinct, fun w hw => set.2 w (sub w hw)⟩
  refine ⟨skips, swap S, distinct', fun w hw => ⟨?_, ?_⟩,
    by rwa [same, change.limit, (change.alike q item other).1]⟩
  · exact (mem set.1 w).2 (((mem distinct w).1 hw).imp (.imp_left (sub p)) (.imp_right (sub w)))
  · have ⟨u, hu, _, le⟩ := up distinct sub w hw
    exact mt (old le) (earlier u hu).2

end Axiomcheck.Lists
