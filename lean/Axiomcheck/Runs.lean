import Axiomcheck.Basic
import Axiomcheck.Tactic

/-!
# Runs of a process

Every run ends, so every process has a winner. A winner is a budget, and is what is funded in a
state that a run reaches and cannot leave. Facts about winners follow by induction on `Reaches`.
-/

namespace Axiomcheck

namespace Process
variable {r : Process} {e : Election} {s : State} {p : Item} {bid : Bid} {W : List Item}

def first (r : Process) (e : Election) : State := ⟨[], fun _ => r.start e⟩

/-- Some run passes through the state. -/
inductive Reaches (r : Process) (e : Election) : State → Prop
  | first : Reaches r e (r.first e)
  | step {s : State} {p : Item} {bid : Bid} : Reaches r e s → r.Lowest e s p bid → s.Fits e p →
      Reaches r e (s.after e p bid.update)

/-- A run can end in the state. -/
def Ends (r : Process) (e : Election) (s : State) : Prop :=
  (∀ p bid, ¬ r.Eligible e s p bid) ∨ r.Overflows e s

theorem Run.final (run : r.Run e s W) (reached : r.Reaches e s) :
    ∃ t, r.Reaches e t ∧ r.Ends e t ∧ t.funded = W := by
  induction run with
  | done none => exact ⟨_, reached, .inl none, rfl⟩
  | overflow over => exact ⟨_, reached, .inr over, rfl⟩
  | step lowest fits _ _ ih => exact ih (reached.step lowest fits)

theorem final_state (wins : r.rule e W) : ∃ s, r.Reaches e s ∧ r.Ends e s ∧ s.funded = W :=
  Run.final wins .first

theorem Reaches.isSet (reached : r.Reaches e s) : e.IsSet s.funded := by
  induction reached with
  | first => exact ⟨List.nodup_nil, nofun⟩
  | step _ lowest _ ih =>
    exact ⟨List.nodup_cons.2 ⟨lowest.1.2.1, ih.1⟩, List.forall_mem_cons.2 ⟨lowest.1.1, ih.2⟩⟩

theorem Reaches.isBudget (reached : r.Reaches e s) (limit : 0 ≤ e.limit) :
    e.IsBudget s.funded := by
  refine ⟨reached.isSet, ?_⟩
  cases reached with
  | first => exact limit
  | step _ _ fits => rwa [State.after, Election.costOf_cons, Rat.add_comm]

theorem winner_isBudget (wins : r.rule e W) (limit : 0 ≤ e.limit) : e.IsBudget W := by
  obtain ⟨s, reached, -, rfl⟩ := final_state wins
  exact reached.isBudget limit

theorem Run.keeps (run : r.Run e s W) (hp : p ∈ s.funded) : p ∈ W := by
  induction run with
  | done | overflow => exact hp
  | step _ _ _ _ ih => exact ih (List.mem_cons_of_mem _ hp)

theorem not_overflows (skips : r.overflow = .skip) : ¬ r.Overflows e s :=
  fun ⟨_, _, lowest, over⟩ => over (lowest.1.2.2.2 skips)

theorem Ends.none_eligible (ends : r.Ends e s) (skips : r.overflow = .skip) :
    ¬ r.Eligible e s p bid :=
  (ends.resolve_right (not_overflows skips)) p bid

theorem Eligible.exists_lowest (eligible : r.Eligible e s p bid) :
    ∃ q low, r.Lowest e s q low := by
  classical
  let bidders := e.items.filter fun q => ∃ b, r.Eligible e s q b
  have mem {q b} (h : r.Eligible e s q b) : q ∈ bidders :=
    List.mem_filter.2 ⟨h.1, decide_eq_true ⟨b, h⟩⟩
  obtain ⟨q, hq, least⟩ := exists_least (fun q => ((r.bid e s q).getD bid).price)
    (List.ne_nil_of_mem (mem eligible))
  obtain ⟨low, hlow⟩ := of_decide_eq_true (List.mem_filter.1 hq).2
  refine ⟨q, low, hlow, fun u other hu => ?_⟩
  simpa [hlow.2.2.1, hu.2.2.1] using least u (mem hu)

/-- Induction backwards from the end: each step funds one of finitely many items. -/
theorem unfunded_induction (e : Election) {claim : List Item → Prop}
    (step : ∀ F, (∀ p ∈ e.items, p ∉ F → claim (p :: F)) → claim F) (F : List Item) : claim F := by
  suffices ∀ n (rest F : List Item), rest.length = n → (∀ p ∈ e.items, p ∉ F → p ∈ rest) → claim F
    from this _ e.items F rfl fun _ h _ => h
  intro n
  induction n using Nat.strongRecOn with
  | ind n ih =>
    refine fun rest F size covers => step F fun p hp new => ?_
    have mem := covers p hp new
    have := List.length_pos_of_mem mem
    refine ih _ (by rw [List.length_erase_of_mem mem]; omega) (rest.erase p) _ rfl fun q hq h => ?_
    rw [List.mem_cons, not_or] at h
    exact (List.mem_erase_of_ne h.1).2 (covers q hq h.2)

theorem exists_run (r : Process) (e : Election) (s : State) : ∃ W, r.Run e s W := by
  refine unfunded_induction e (claim := fun F => ∀ s : State, s.funded = F → ∃ W, r.Run e s W)
    ?_ _ s rfl
  rintro _ ih s rfl
  by_cases over : r.Overflows e s
  · exact ⟨_, .overflow over⟩
  by_cases some : ∃ p bid, r.Eligible e s p bid
  · obtain ⟨_, _, eligible⟩ := some
    obtain ⟨p, bid, lowest⟩ := eligible.exists_lowest
    have fits : s.Fits e p := Classical.not_not.1 fun h => over ⟨p, bid, lowest, h⟩
    obtain ⟨W, run⟩ := ih p lowest.1.1 lowest.1.2.1 (s.after e p bid.update) rfl
    exact ⟨W, .step lowest fits (fun _ => over) run⟩
  · exact ⟨_, .done fun p bid h => some ⟨p, bid, h⟩⟩

theorem exists_winner (r : Process) (e : Election) : ∃ W, r.rule e W := r.exists_run e _

end Process

theorem ranked_hasWinners {rank f} : HasWinners (ranked rank f) :=
  fun e _ => Process.exists_winner _ e

theorem bidding_hasWinners {start bid overflow} : HasWinners (bidding start bid overflow) :=
  fun e _ => Process.exists_winner _ e

macro_rules
  | `(tactic| certify [$_,*]) =>
    `(tactic| with_reducible first | exact ranked_hasWinners | exact bidding_hasWinners)

end Axiomcheck
