import Axiomcheck.Runs

/-!
# Rules that are made of others

A part of such a rule runs on an election with another limit or fewer items, which need not be
valid. So a guarantee is proved for all sane elections, and then carried from the part to the whole.
-/

namespace Axiomcheck
variable {r base one other : Rule} {e : Election} {F W : List Item}
  {claim : Election → List Item → Prop}

/-- Unlike a valid election, it may have no items, and any limit that is not negative. -/
structure Election.Sane (e : Election) : Prop where
  nodup : e.items.Nodup
  voters : (1 : Rat) ≤ e.voters.length
  limit : 0 ≤ e.limit
  cost : ∀ p ∈ e.items, 1 ≤ e.cost p

namespace Election

theorem Valid.sane (h : e.Valid) : e.Sane :=
  ⟨h.items_nodup, h.one_le_voters, h.limit_nonneg, fun _ => h.one_le_cost⟩

theorem Sane.voters_pos (h : e.Sane) : (0 : Rat) < e.voters.length := by
  have := h.voters; grind only

theorem Sane.cost_pos {p : Item} (h : e.Sane) (hp : p ∈ e.items) : 0 < e.cost p := by
  have := h.cost p hp; grind only

theorem Sane.costOf_nonneg (h : e.Sane) (items : ∀ p ∈ W, p ∈ e.items) : 0 ≤ e.costOf W :=
  sumOver_nonneg fun p hp => Rat.le_of_lt (h.cost_pos (items p hp))

theorem Sane.raise {b : Rat} (h : e.Sane) (le : e.limit ≤ b) : (e.withLimit b).Sane :=
  ⟨h.nodup, h.voters, Rat.le_trans h.limit le, h.cost⟩

theorem Sane.rest (h : e.Sane) (budget : e.IsBudget F) :
    ((e.without F).withLimit (e.limit - e.costOf F)).Sane :=
  ⟨h.nodup.filter _, h.voters, (Rat.le_iff_sub_nonneg _ _).1 budget.2,
    fun p hp => h.cost p (List.mem_filter.1 hp).1⟩

end Election

/-- The claim holds of every winner of every sane election. -/
def Always (r : Rule) (claim : Election → List Item → Prop) : Prop :=
  ∀ e W, e.Sane → r e W → claim e W

/-! ## Winners exist, and are budgets -/

structure Feasible (r : Rule) : Prop where
  budget : Always r Election.IsBudget
  winner : ∀ e : Election, e.Sane → ∃ W, r e W

namespace Feasible

theorem hasWinners (h : Feasible r) : HasWinners r := fun e valid => h.winner e valid.sane

theorem process (r : Process) : Feasible r.rule :=
  ⟨fun _ _ sane wins => Process.winner_isBudget wins sane.limit, fun e _ => r.exists_winner e⟩

theorem ranked {rank f} : Feasible (ranked rank f) := process _

theorem bidding {start bid overflow} : Feasible (bidding start bid overflow) := process _

theorem reruns (h : Feasible base) : Feasible (reruns base) where
  budget := fun _ W sane ⟨fits, _, le, wins⟩ => ⟨(h.budget _ W (sane.raise le) wins).1, fits⟩
  winner e sane :=
    have ⟨W, wins⟩ := h.winner e sane
    ⟨W, (h.budget e W sane wins).2, e.limit, Rat.le_refl, wins⟩

theorem either (left : Feasible one) (right : Feasible other) : Feasible (either one other) where
  budget e W sane wins := wins.elim (left.budget e W sane) (right.budget e W sane)
  winner e sane := (left.winner e sane).imp fun _ => .inl

theorem staged (first : Feasible one) (second : Feasible other) : Feasible (staged one other) where
  budget := by
    rintro e _ sane ⟨F, R, early, late, rfl⟩
    have budget := first.budget e F sane early
    have ⟨⟨nodup, items⟩, (fits : e.costOf R ≤ e.limit - e.costOf F)⟩ :=
      second.budget _ R (sane.rest budget) late
    have left p (hp : p ∈ R) : p ∈ e.items ∧ p ∉ F := by simpa using List.mem_filter.1 (items p hp)
    exact ⟨⟨List.nodup_append.2 ⟨nodup, budget.1.1, fun p hp _ hq h => (left p hp).2 (h ▸ hq)⟩,
      List.forall_mem_append.2 ⟨fun p hp => (left p hp).1, budget.1.2⟩⟩,
      by rw [Election.costOf_append]; grind only⟩
  winner e sane :=
    have ⟨F, early⟩ := first.winner e sane
    have ⟨R, late⟩ := second.winner _ (sane.rest (first.budget e F sane early))
    ⟨_, F, R, early, late, rfl⟩

end Feasible

/-! ## Guarantees that carry over -/

/-- The claim says no less at a higher limit. -/
class KeptAtLowerLimit (claim : Election → List Item → Prop) : Prop where
  kept : ∀ {e : Election} {b W}, e.limit ≤ b → claim (e.withLimit b) W → claim e W

/-- The claim stays true if more is funded. -/
class KeptByMoreItems (claim : Election → List Item → Prop) : Prop where
  kept : ∀ {e : Election} {F W}, e.Sane → e.IsSet W → F.Sublist W → claim e F → claim e W

theorem Process.Run.sublist {r : Process} {s : State} (run : r.Run e s W) : s.funded.Sublist W := by
  induction run with
  | done | overflow => exact .refl _
  | step _ _ _ _ ih => exact (List.sublist_cons_self _ _).trans ih

/-- A run that skips funds all that some run funds which stops instead. -/
theorem Process.Run.stopped {r : Process} {s : State} (run : r.Run e s W) :
    ∃ F, Process.Run { r with overflow := .stop } e s F ∧ F.Sublist W := by
  let stops : Process := { r with overflow := .stop }
  have fitting {s p bid} (none : ¬ stops.Overflows e s) (h : stops.Lowest e s p bid) :
      r.Eligible e s p bid ∧ s.Fits e p :=
    have fits := Classical.not_not.1 fun over => none ⟨p, bid, h, over⟩
    ⟨⟨h.1.1, h.1.2.1, h.1.2.2.1, fun _ => fits⟩, fits⟩
  have lowest {s p bid} (none : ¬ stops.Overflows e s) (h : r.Lowest e s p bid) :
      stops.Lowest e s p bid :=
    have eligible : stops.Eligible e s p bid := ⟨h.1.1, h.1.2.1, h.1.2.2.1, nofun⟩
    have ⟨_, _, low⟩ := eligible.exists_lowest
    ⟨eligible, fun q b hq => Rat.le_trans (h.2 _ _ (fitting none low).1) (low.2 q b hq)⟩
  induction run with
  | @done s none =>
    refine ⟨_, ?_, .refl _⟩
    by_cases over : stops.Overflows e s
    · exact .overflow over
    · exact .done fun _ _ h => have ⟨_, _, low⟩ := h.exists_lowest; none _ _ (fitting over low).1
  | overflow over =>
    have ⟨_, _, low, large⟩ := over
    exact ⟨_, .overflow (Classical.not_not.1 fun h => large (fitting h (lowest h low)).2), .refl _⟩
  | @step s _ _ _ low fits _ run ih =>
    by_cases over : stops.Overflows e s
    · exact ⟨_, .overflow over, (List.sublist_cons_self _ _).trans run.sublist⟩
    · exact ih.imp fun _ h => ⟨.step (lowest over low) fits nofun h.1, h.2⟩

namespace Always

theorem reruns [KeptAtLowerLimit claim] (h : Always base claim) : Always (reruns base) claim :=
  fun _ W sane ⟨_, _, le, wins⟩ => KeptAtLowerLimit.kept le (h _ W (sane.raise le) wins)

theorem either (left : Always one claim) (right : Always other claim) :
    Always (either one other) claim :=
  fun e W sane wins => wins.elim (left e W sane) (right e W sane)

theorem staged [KeptByMoreItems claim] (feasible : Feasible (staged one other))
    (h : Always one claim) : Always (staged one other) claim := by
  intro e W sane wins
  have set := (feasible.budget e W sane wins).1
  obtain ⟨F, R, early, -, rfl⟩ := wins
  exact KeptByMoreItems.kept sane set (List.sublist_append_right R F) (h e F sane early)

theorem of_stop [KeptByMoreItems claim] {start bid overflow}
    (h : Always (bidding start bid .stop) claim) : Always (bidding start bid overflow) claim :=
  fun e W sane wins =>
    have ⟨F, run, inside⟩ := Process.Run.stopped wins
    KeptByMoreItems.kept sane (Feasible.bidding.budget e W sane wins).1 inside (h e F sane run)

end Always

/-! ## No room is left -/

def Full (e : Election) (W : List Item) : Prop :=
  ∀ p ∈ e.items, p ∉ W → e.limit < e.costOf W + e.cost p

instance : KeptAtLowerLimit Full :=
  ⟨fun le full p hp new => Std.lt_of_le_of_lt le (full p hp new)⟩

instance : KeptByMoreItems Full where
  kept {e F W} sane set inside full p hp new := by
    have : e.costOf F ≤ e.costOf W :=
      sumOver_sublist inside fun q hq => Rat.le_of_lt (sane.cost_pos (set.2 q hq))
    have := full p hp fun h => new (inside.subset h)
    grind only

namespace Full

theorem exhaustive (h : Always r Full) : Satisfies r exhaustive :=
  fun e valid W => h e W valid.sane

theorem ranked {rank f} : Always (ranked rank f) Full := by
  intro e W _ wins p hp new
  obtain ⟨s, -, ends, rfl⟩ := Process.final_state wins
  exact Rat.not_le.1 fun fits => ends.none_eligible rfl ⟨hp, new, rfl, fun _ => fits⟩

theorem bidding {start bid}
    (bids : ∀ p : Standing, 1 ≤ p.cost → p.cost ≤ p.limit → (bid p).isSome) :
    Always (bidding start bid .skip) Full := by
  intro e W sane wins p hp new
  obtain ⟨s, reached, ends, rfl⟩ := Process.final_state wins
  refine Rat.not_le.1 fun fits => ?_
  have := sane.costOf_nonneg reached.isSet.2
  have ⟨_, made⟩ := Option.isSome_iff_exists.1
    (bids (s.standing e p) (sane.cost p hp) (show e.cost p ≤ e.limit by grind only))
  exact ends.none_eligible rfl ⟨hp, new, made, fun _ => fits⟩

theorem last_stage (first : Feasible one) (h : Always other Full) :
    Always (staged one other) Full := by
  rintro e _ sane ⟨F, R, early, late, rfl⟩ p hp new
  rw [List.mem_append, not_or] at new
  have : e.limit - e.costOf F < e.costOf R + e.cost p :=
    h _ R (sane.rest (first.budget e F sane early)) late p
      (List.mem_filter.2 ⟨hp, decide_eq_true new.2⟩) new.1
  rw [Election.costOf_append]
  grind only

end Full

end Axiomcheck
