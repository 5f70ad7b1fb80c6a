import Axiomcheck.Figures

/-!
# Computing the winners

For each family of rules, a function that lists the winners of a concrete election, with a proof
that it agrees with the definition. The kernel can run these functions.
-/

namespace Axiomcheck

/-- The list has only winners, and has every winner in some order of its items. -/
structure ListsWinners (r : Rule) (e : Election) (listed : List (List Item)) : Prop where
  sound : ∀ W ∈ listed, r e W
  complete : ∀ W, r e W → ∃ V ∈ listed, V.Perm W

class Evaluable (r : Rule) where
  winners : Election → List (List Item)
  correct : ∀ e, ListsWinners r e (winners e)

/-- Item `p` costs `costs[p]`, and voter `v` approves the items of `ballots[v]`. -/
def Election.of (limit : Rat) (costs : List Rat) (ballots : List (List Item)) : Election where
  items := List.range costs.length
  voters := List.range ballots.length
  cost p := costs.getD p 0
  approves v p := (ballots.getD v []).contains p
  limit := limit

section
variable {e : Election} {s : State} {p : Item} {S T : List Item}

instance : Decidable e.Valid := by unfold Election.Valid; infer_instance
instance : Decidable (e.IsSet S) := by unfold Election.IsSet; infer_instance
instance : Decidable (e.IsBudget S) := by unfold Election.IsBudget; infer_instance
instance : Decidable (s.Fits e p) := by unfold State.Fits; infer_instance

instance : Decidable (Same S T) :=
  decidable_of_iff ((∀ p ∈ S, p ∈ T) ∧ ∀ p ∈ T, p ∈ S) (by unfold Same; grind)

end

def subsets {α : Type} : List α → List (List α)
  | [] => [[]]
  | x :: xs => (subsets xs).map (x :: ·) ++ subsets xs

theorem mem_subsets {α : Type} {xs ys : List α} (h : xs.Sublist ys) : xs ∈ subsets ys := by
  induction h <;> simp_all [subsets]

theorem exists_perm_mem_subsets {S items : List Item} (nodup : S.Nodup) (h : ∀ p ∈ S, p ∈ items) :
    ∃ T ∈ subsets items, T.Perm S := by
  induction items generalizing S with
  | nil => exact ⟨[], by simp [subsets], by cases S <;> grind⟩
  | cons x xs ih =>
    by_cases mem : x ∈ S
    · obtain ⟨T, hT, perm⟩ := ih (nodup.erase x) fun p hp => by
        have := nodup.mem_erase_iff.1 hp; grind
      exact ⟨x :: T, by simp [subsets, hT], (perm.cons x).trans (List.perm_cons_erase mem).symm⟩
    · obtain ⟨T, hT, perm⟩ := ih nodup (by grind)
      exact ⟨T, by simp [subsets, hT], perm⟩

namespace Evaluation

/-! ## Optimising rules -/

variable {e : Election} {S T : List Item}

theorem score_perm (h : S.Perm T) (objective f) :
    e.score objective f S = e.score objective f T := by
  simp only [Election.score, Election.satisfaction_perm h]

def budgets (e : Election) : List (List Item) := (subsets e.items).filter (e.IsBudget ·)

theorem isBudget_of_mem (h : S ∈ budgets e) : e.IsBudget S :=
  of_decide_eq_true (List.mem_filter.1 h).2

theorem exists_mem_budgets (h : e.IsBudget S) : ∃ T ∈ budgets e, T.Perm S := by
  obtain ⟨T, hT, perm⟩ := exists_perm_mem_subsets h.1.1 h.1.2
  refine ⟨T, List.mem_filter.2 ⟨hT, decide_eq_true ⟨⟨?_, ?_⟩, ?_⟩⟩, perm⟩
  · exact perm.nodup_iff.2 h.1.1
  · exact fun p hp => h.1.2 p (perm.mem_iff.1 hp)
  · rw [Election.costOf, sumOver_perm perm]; exact h.2

instance {objective f} : Evaluable (optimising objective f) where
  winners e := (budgets e).filter fun W =>
    (budgets e).all fun S => e.score objective f S ≤ e.score objective f W
  correct e := by
    constructor <;> simp only [List.mem_filter, List.all_eq_true, decide_eq_true_eq]
    · refine fun W ⟨mem, best⟩ => ⟨isBudget_of_mem mem, fun S hS => ?_⟩
      obtain ⟨T, hT, perm⟩ := exists_mem_budgets hS
      exact score_perm perm objective f ▸ best T hT
    · intro W ⟨budget, best⟩
      obtain ⟨V, hV, perm⟩ := exists_mem_budgets budget
      exact ⟨V, ⟨hV, fun S hS => score_perm perm objective f ▸ best S (isBudget_of_mem hS)⟩, perm⟩

/-! ## Rules that fund one item at a time -/

variable {r : Process} {s : State} {p : Item} {bid : Bid}

def eligible (r : Process) (e : Election) (s : State) : List (Item × Bid) :=
  (e.items.filter fun p => p ∉ s.funded ∧ (r.overflow = .skip → s.Fits e p)).filterMap fun p =>
    (r.bid e s p).map (p, ·)

theorem mem_eligible : (p, bid) ∈ eligible r e s ↔ r.Eligible e s p bid := by
  simp only [eligible, Process.Eligible, List.mem_filterMap, List.mem_filter, decide_eq_true_eq,
    Option.map_eq_some_iff]
  grind

def lowest (r : Process) (e : Election) (s : State) : List (Item × Bid) :=
  (eligible r e s).filter fun x => (eligible r e s).all (x.2.price ≤ ·.2.price)

theorem mem_lowest : (p, bid) ∈ lowest r e s ↔ r.Lowest e s p bid := by
  simp [lowest, Process.Lowest, mem_eligible]

instance : Decidable (r.Overflows e s) :=
  decidable_of_iff (∃ x ∈ lowest r e s, ¬ s.Fits e x.1) (by simp [Process.Overflows, mem_lowest])

/-- The ends of the runs from a state that pass through at most so many states. -/
def runs (r : Process) (e : Election) : Nat → State → List (List Item)
  | 0, _ => []
  | fuel + 1, s =>
    (if (eligible r e s).isEmpty ∨ r.Overflows e s then [s.funded] else []) ++
    (lowest r e s).flatMap fun x =>
      if s.Fits e x.1 ∧ (r.overflow = .stopIfAny → ¬ r.Overflows e s)
      then runs r e fuel (s.after e x.1 x.2.update) else []

theorem eligible_isEmpty : (eligible r e s).isEmpty ↔ ∀ p bid, ¬ r.Eligible e s p bid := by
  simp [List.eq_nil_iff_forall_not_mem, mem_eligible]

theorem run_of_mem {fuel : Nat} (h : S ∈ runs r e fuel s) : r.Run e s S := by
  induction fuel generalizing s with
  | zero => cases h
  | succ fuel ih =>
    simp only [runs, List.mem_append, List.mem_ite_nil_right, List.mem_flatMap,
      List.mem_singleton] at h
    obtain ⟨none | over, rfl⟩ | ⟨⟨p, bid⟩, low, ⟨fits, goes⟩, rest⟩ := h
    · exact .done (eligible_isEmpty.1 none)
    · exact .overflow over
    · exact .step (mem_lowest.1 low) fits goes (ih rest)

theorem mem_of_run (run : r.Run e s S) {fuel : Nat}
    (enough : (e.items.filter (· ∉ s.funded)).length < fuel) : S ∈ runs r e fuel s := by
  induction fuel generalizing s with
  | zero => cases enough
  | succ fuel ih =>
    simp only [runs, List.mem_append, List.mem_ite_nil_right, List.mem_flatMap, List.mem_singleton]
    cases run with
    | done none => exact .inl ⟨.inl (eligible_isEmpty.2 none), rfl⟩
    | overflow over => exact .inl ⟨.inr over, rfl⟩
    | @step _ p bid _ low fits goes rest =>
      refine .inr ⟨(p, bid), mem_lowest.2 low, ⟨fits, goes⟩, ih rest ?_⟩
      have fewer : ((e.items.filter (· ∉ s.funded)).filter (· ≠ p)).length < _ :=
        List.length_filter_lt_length_iff_exists.2 ⟨p, by simp [low.1.1, low.1.2.1]⟩
      have same : e.items.filter (· ∉ (s.after e p bid.update).funded) =
          (e.items.filter (· ∉ s.funded)).filter (· ≠ p) := by
        rw [List.filter_filter]
        exact List.filter_congr fun q _ => by simp [State.after]
      exact same ▸ Nat.lt_of_lt_of_le fewer (Nat.le_of_lt_succ enough)

instance : Evaluable r.rule where
  winners e := runs r e (e.items.length + 1) ⟨[], fun _ => r.start e⟩
  correct _ := ⟨fun _ => run_of_mem, fun W run =>
    ⟨W, mem_of_run run (Nat.lt_succ_of_le (List.length_filter_le ..)), .refl _⟩⟩

instance {rank f} : Evaluable (ranked rank f) := inferInstanceAs (Evaluable (Process.rule _))

instance {start bid overflow} : Evaluable (bidding start bid overflow) :=
  inferInstanceAs (Evaluable (Process.rule _))

/-! ## Rules in stages -/

instance {first second} [one : Evaluable first] [two : Evaluable second] :
    Evaluable (staged first second) where
  winners e := (one.winners e).flatMap fun F =>
    (two.winners ((e.without F).withLimit (e.limit - e.costOf F))).map (· ++ F)
  correct e := by
    constructor <;> simp only [List.mem_flatMap, List.mem_map]
    · rintro _ ⟨F, hF, R, hR, rfl⟩
      exact ⟨F, R, (one.correct e).sound F hF, (two.correct _).sound R hR, rfl⟩
    · rintro _ ⟨F, R, hF, hR, rfl⟩
      obtain ⟨G, hG, perm⟩ := (one.correct e).complete F hF
      have same : (e.without F).withLimit (e.limit - e.costOf F) =
          (e.without G).withLimit (e.limit - e.costOf G) := by
        simp only [Election.without, Election.costOf, sumOver_perm perm, perm.mem_iff]
      obtain ⟨Q, hQ, rest⟩ := (two.correct _).complete R (same ▸ hR)
      exact ⟨Q ++ G, ⟨G, hG, Q, hQ, rfl⟩, rest.append perm⟩

end Evaluation

end Axiomcheck
