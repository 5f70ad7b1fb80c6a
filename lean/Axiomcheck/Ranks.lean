import Axiomcheck.RunVoters

/-!
# Comparing ranks

An item's gain is the sum of what it adds for each supporter. So two ranks can be compared one
supporter at a time, if ranks add up or if the rank never falls as the gain rises.
-/

namespace Axiomcheck.Ranked
variable {rank : Rat → Rat → Rat} {f : Satisfaction} {e e' : Election} {F : List Item} {p : Item}
  {v : Voter} {c c' : Rat}

/-- What an item of cost `c` adds for someone who has items of these costs. -/
def added (f : Satisfaction) (costs : List Rat) (c : Rat) : Rat :=
  f (Figures.of (c :: costs)) - f (Figures.of costs)

/-- What an item of cost `c` adds for someone who has nothing. -/
def firstGain (f : Satisfaction) (c : Rat) : Rat := f ⟨1, c, c, c⟩ - f ⟨0, 0, 0, 0⟩

/-- The claim holds of what items add, as a function of their cost, whatever a voter has. -/
def ForGains (f : Satisfaction) (claim : (Rat → Rat) → Prop) : Prop :=
  claim (firstGain f) ∧ ∀ (k : Nat) (total low high : Rat),
    1 ≤ (k : Rat) → 1 ≤ low → low ≤ high → high ≤ total → k ≤ total →
    claim fun c => f ⟨k + 1, c + total, min c low, max c high⟩ - f ⟨k, total, low, high⟩

theorem figures_single : Figures.of [c] = ⟨1, c, c, c⟩ := by
  simp [Figures.of, least, greatest, Rat.add_zero]

theorem figures_cons {x : Rat} {xs : List Rat} : Figures.of (c :: x :: xs) =
    let old := Figures.of (x :: xs)
    ⟨old.count + 1, c + old.cost, min c old.cheapest, max c old.dearest⟩ := by
  have : Std.Associative (α := Rat) min := ⟨by grind⟩
  have : Std.Associative (α := Rat) max := ⟨by grind⟩
  simp only [Figures.of, least, greatest, List.min?_cons (x := c), List.max?_cons (x := c)]
  rfl

theorem figures_bounds {x : Rat} {xs : List Rat} (whole : ∀ y ∈ x :: xs, 1 ≤ y) :
    let got := Figures.of (x :: xs)
    1 ≤ (got.count : Rat) ∧ 1 ≤ got.cheapest ∧ got.cheapest ≤ got.dearest ∧
      got.dearest ≤ got.cost ∧ got.count ≤ got.cost := by
  induction xs generalizing x with
  | nil => simpa [figures_single] using whole
  | cons y ys ih =>
    have ⟨first, rest⟩ := List.forall_mem_cons.1 whole
    have old := ih rest
    simp only [figures_cons, Rat.natCast_add, Rat.natCast_ofNat] at old ⊢
    generalize Figures.of (y :: ys) = got at old
    grind only [Rat.min_def, Rat.max_def]

theorem added_nil : added f [] = firstGain f :=
  funext fun c => by rw [added, figures_single]; rfl

theorem ForGains.added {claim} (h : ForGains f claim) {costs : List Rat}
    (whole : ∀ x ∈ costs, 1 ≤ x) : claim (added f costs) := by
  cases costs with
  | nil => exact added_nil ▸ h.1
  | cons x xs =>
    have ⟨a, b, c, d, e⟩ := figures_bounds whole
    unfold Ranked.added
    simp only [figures_cons]
    exact h.2 _ _ _ _ a b c d e

/-- The costs of the funded items that the voter approves. -/
def costsGot (e : Election) (F : List Item) (v : Voter) : List Rat := (e.got v F).map e.cost

theorem costsGot_whole (valid : e.Valid) (items : ∀ q ∈ F, q ∈ e.items) :
    ∀ x ∈ costsGot e F v, 1 ≤ x :=
  List.forall_mem_map.2 fun q hq => valid.one_le_cost (items q (List.mem_filter.1 hq).1)

theorem costsGot_alike (alike : ∀ q ∈ F, Alike e e' q q) : costsGot e' F = costsGot e F := by
  funext v
  rw [costsGot, Election.got, List.filter_congr fun q hq => (alike q hq).2 v]
  exact List.map_congr_left fun q hq => (alike q (List.mem_filter.1 hq).1).1

theorem gain_eq :
    e.gain f F p = sumOver (e.supporters p) fun v => added f (costsGot e F v) (e.cost p) := by
  rw [Election.supporters, sumOver_filter]
  refine sumOver_congr fun v _ => ?_
  simp only [Election.satisfaction, Election.got_cons]
  split
  · rfl
  · exact Rat.sub_self

theorem isLocal : (rankedProcess rank f).Local where
  start _ _ := rfl
  bid voters _ alike funded := by
    simp only [rankedProcess, gain_eq, costsGot_alike funded, Election.supporters, voters, alike.1,
      alike.2]

theorem ignoresIdle : (rankedProcess rank f).IgnoresIdle where
  start := rfl
  bid {e v p s t} new funded _ := by
    have : (e.withIdle v).gain f s.funded p = e.gain f s.funded p := by
      rw [gain_eq, gain_eq, Election.supporters_withIdle new]
      refine sumOver_congr fun u hu => ?_
      have other : u ≠ v := fun h => new (h ▸ (Election.mem_supporters.1 hu).1)
      rw [costsGot, Election.got, Election.withIdle_approves_of_ne other]
      rfl
    simp only [rankedProcess, funded, this]
    rfl

theorem undercuts {new old : Rat} (h : old ≤ new) :
    Undercuts (some ⟨-new, .keep⟩) (some ⟨-old, .keep⟩) :=
  fun _ same => ⟨_, rfl, Option.some.inj same ▸ Rat.neg_le_neg h⟩

/-! ## Another cost -/

def Additive (rank : Rat → Rat → Rat) : Prop := ∀ a b c, rank (a + b) c = rank a c + rank b c

/-- Three ways to show that the cost `c'` ranks no lower than `c`, with the same supporters. -/
def Outranks (rank : Rat → Rat → Rat) (f : Satisfaction) (c c' : Rat) : Prop :=
  (Additive rank ∧ ForGains f fun g => rank (g c) c ≤ rank (g c') c') ∨
  ((∀ G G', 0 ≤ G → G ≤ G' → rank G c ≤ rank G' c') ∧ ForGains f fun g => 0 ≤ g c ∧ g c ≤ g c') ∨
  ((∀ G G', 0 ≤ G → 0 ≤ G' → G / c ≤ G' / c' → (c ≤ c' → G ≤ G') → rank G c ≤ rank G' c') ∧
    ForGains f fun g => 0 ≤ g c ∧ 0 ≤ g c' ∧ g c / c ≤ g c' / c')

theorem Additive.sum (adds : Additive rank) {N : List Voter} {g : Voter → Rat} :
    rank (sumOver N g) c = sumOver N fun v => rank (g v) c := by
  induction N with
  | nil => have := adds 0 0 c; rw [Rat.add_zero] at this; simp only [sumOver_nil]; grind only
  | cons v N ih => rw [sumOver_cons, adds, ih, sumOver_cons]

theorem Outranks.le (h : Outranks rank f c c') (pos : 0 < c) (N : List Voter)
    {costs : Voter → List Rat} (whole : ∀ v, ∀ x ∈ costs v, 1 ≤ x) :
    rank (sumOver N fun v => added f (costs v) c) c ≤
      rank (sumOver N fun v => added f (costs v) c') c' := by
  rcases h with ⟨adds, each⟩ | ⟨rises, each⟩ | ⟨rises, each⟩ <;>
    have each v := each.added (whole v)
  · rw [adds.sum, adds.sum]
    exact sumOver_le fun v _ => each v
  · exact rises _ _ (sumOver_nonneg fun v _ => (each v).1) (sumOver_le fun v _ => (each v).2)
  · have rates : (sumOver N fun v => added f (costs v) c) / c ≤
        (sumOver N fun v => added f (costs v) c') / c' := by
      simp only [Rat.div_def, ← sumOver_mul]
      exact sumOver_le fun v _ => (each v).2.2
    have nonneg := sumOver_nonneg (xs := N) fun v _ => (each v).1
    refine rises _ _ nonneg (sumOver_nonneg fun v _ => (each v).2.1) rates fun dearer => ?_
    have := mul_le_mul rates dearer (div_nonneg nonneg (Rat.le_of_lt pos)) (Rat.le_of_lt pos)
    rwa [Rat.div_mul_cancel (Rat.ne_of_gt pos),
      Rat.div_mul_cancel (Rat.ne_of_gt (Std.lt_of_lt_of_le pos dearer))] at this

theorem favours {related : Rat → Rat → Prop}
    (h : ∀ c c', 1 ≤ c → 1 ≤ c' → related c c' → Outranks rank f c c') :
    (rankedProcess rank f).Favours related := by
  intro e e' X Y s x y valid change reached avoids hx same whole _ rel
  refine undercuts ?_
  rw [gain_eq, gain_eq, costsGot_alike (change.funded_alike avoids),
    show e'.supporters y = e.supporters x by
      rw [Election.supporters, change.voters]; exact List.filter_congr same]
  exact (h _ _ (valid.one_le_cost hx) whole rel).le (valid.cost_pos hx) _
    fun _ => costsGot_whole valid reached.isSet.2

theorem discount (h : ∀ c c', 1 ≤ c → 1 ≤ c' → c' + 1 ≤ c → Outranks rank f c c') :
    Satisfies (ranked rank f) discount := Process.discount isLocal (favours h)

theorem splitting (h : ∀ c c', 1 ≤ c → 1 ≤ c' → c' + 1 ≤ c → Outranks rank f c c') :
    Satisfies (ranked rank f) splitting := Process.splitting isLocal (favours h)

theorem merging (h : ∀ c c', 1 ≤ c → 1 ≤ c' → c + 1 ≤ c' → Outranks rank f c c') :
    Satisfies (ranked rank f) merging := Process.merging isLocal (favours h)

/-! ## Another supporter -/

/-- Gains are not negative, and a greater gain has no lower rank. -/
def Rises (rank : Rat → Rat → Rat) (f : Satisfaction) (c : Rat) : Prop :=
  (∀ G G', 0 ≤ G → G ≤ G' → rank G c ≤ rank G' c) ∧ ForGains f fun g => 0 ≤ g c

theorem welcomes (valid : e.Valid) (hv : v ∈ e.voters)
    (h : ∀ c F, 1 ≤ c → (∀ q ∈ F, q ∈ e.items) →
      (Additive rank ∧ 0 ≤ rank (added f (costsGot e F v) c) c) ∨ Rises rank f c) :
    (rankedProcess rank f).Welcomes e v := by
  intro s p bid reached avoids before eligible
  have change := Change.withSupport (e := e) (v := v) (X := [p]) (by simpa using eligible.1)
  refine undercuts ?_
  rw [gain_eq, gain_eq, costsGot_alike (change.funded_alike avoids),
    sumOver_perm (Election.supporters_withSupport valid hv List.mem_cons_self before),
    show (e.withSupport v [p]).cost = e.cost from rfl, sumOver_cons]
  rcases h _ _ (valid.one_le_cost eligible.1) reached.isSet.2 with ⟨adds, own⟩ | ⟨rises, each⟩
  · rw [adds]
    grind only
  · have each u := each.added (costsGot_whole (v := u) valid reached.isSet.2)
    exact rises _ _ (sumOver_nonneg fun u _ => each u) (by have := each v; grind only)

theorem support
    (h : ∀ c, 1 ≤ c → (Additive rank ∧ ForGains f fun g => 0 ≤ rank (g c) c) ∨ Rises rank f c) :
    Satisfies (ranked rank f) support :=
  Process.support isLocal fun _ valid _ hv => welcomes valid hv fun c _ whole items =>
    (h c whole).imp_left fun ⟨adds, each⟩ => ⟨adds, each.added (costsGot_whole valid items)⟩

theorem supportNewVoter
    (h : ∀ c, 1 ≤ c → (Additive rank ∧ 0 ≤ rank (firstGain f c) c) ∨ Rises rank f c) :
    Satisfies (ranked rank f) supportNewVoter := by
  refine Process.supportNewVoter isLocal ignoresIdle fun e valid v hv idle =>
    welcomes valid hv fun c F whole _ => ?_
  rw [show costsGot e F v = [] by simp [costsGot, Election.got, idle], added_nil]
  exact h c whole

/-! ## What holds for every rank -/

theorem clones : Satisfies (ranked rank f) clones := Process.clones isLocal

theorem withdrawal : Satisfies (ranked rank f) withdrawal := Process.withdrawal isLocal rfl

theorem exhaustive : Satisfies (ranked rank f) exhaustive :=
  Process.exhaustive rfl fun _ _ _ _ _ _ _ => rfl

theorem budgetMonotonicity : Satisfies (ranked rank f) budgetMonotonicity :=
  budgetMonotonicity_of_exhaustive exhaustive

end Axiomcheck.Ranked
