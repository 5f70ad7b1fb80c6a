import Axiomcheck.Objectives

/-!
# The winners of an optimising rule

There is a winner, a budget that is as good wins too, and a winner can be carried from one election
to another.
-/

namespace Axiomcheck

variable {objective : Objective} {f g : Satisfaction} {e e' : Election} {S T V W : List Item}
  {v : Voter}

namespace Election

/-- What these theorems need of an election. Each change keeps it. -/
structure Proper (e : Election) : Prop where
  nodup : e.items.Nodup
  limit : 0 ≤ e.limit
  cost : ∀ p ∈ e.items, 1 ≤ e.cost p

theorem Valid.proper (h : e.Valid) : e.Proper :=
  ⟨h.items_nodup, h.limit_nonneg, fun _ => h.one_le_cost⟩

theorem Proper.whole (h : e.Proper) (items : ∀ p ∈ S, p ∈ e.items) : Whole (S.map e.cost) :=
  List.forall_mem_map.2 fun p hp => h.cost p (items p hp)

theorem Proper.whole_got (h : e.Proper) (budget : e.IsBudget S) :
    Whole ((e.got v S).map e.cost) :=
  h.whole fun p hp => budget.1.2 p (List.mem_filter.1 hp).1

theorem Proper.attained (h : e.Proper) (budget : e.IsBudget S) (N : List Voter) :
    ∀ v ∈ N, Attained f (e.satisfaction f v S) :=
  fun _ _ => ⟨_, (h.whole_got budget).possible, rfl⟩

theorem score_perm (h : S.Perm T) : e.score objective f S = e.score objective f T := by
  simp only [score, satisfaction_perm h]

theorem IsBudget.perm (budget : e.IsBudget S) (h : S.Perm T) : e.IsBudget T :=
  ⟨⟨h.nodup budget.1.1, fun p hp => budget.1.2 p (h.mem_iff.2 hp)⟩,
    by rw [costOf, ← sumOver_perm h]; exact budget.2⟩

end Election

/-- The items of `X` that a set has. -/
theorem filter_mem_perm {X : List Item} (one : S.Nodup) (other : X.Nodup) (all : ∀ p ∈ X, p ∈ S) :
    (S.filter (· ∈ X)).Perm X :=
  (List.perm_ext_iff_of_nodup (one.filter _) other).2 (by grind)

namespace Optimising

/-- Among the sublists that pass a test, if there is one, some has the greatest value. -/
theorem exists_best (value : List Item → List Rat) (items : List Item) (test : List Item → Prop)
    (some : ∃ S, S.Sublist items ∧ test S) :
    ∃ W, test W ∧ ∀ S, S.Sublist items → test S → value S ≤ value W := by
  induction items generalizing value test with
  | nil => exact ⟨[], by grind, fun S h _ => List.sublist_nil.1 h ▸ List.le_refl _⟩
  | cons p items ih =>
    have without := ih value test
    have beside := ih (fun S => value (p :: S)) (fun S => test (p :: S))
    simp only [List.sublist_cons_iff] at some ⊢
    by_cases first : ∃ S, S.Sublist items ∧ test S <;>
      by_cases second : ∃ S, S.Sublist items ∧ test (p :: S)
    · obtain ⟨W, hW, best⟩ := without first
      obtain ⟨V, hV, other⟩ := beside second
      rcases List.le_total (value W) (value (p :: V)) with h | h
      · refine ⟨_, hV, ?_⟩
        rintro S (sub | ⟨R, rfl, sub⟩) passes
        · exact List.le_trans (best S sub passes) h
        · exact other R sub passes
      · refine ⟨_, hW, ?_⟩
        rintro S (sub | ⟨R, rfl, sub⟩) passes
        · exact best S sub passes
        · exact List.le_trans (other R sub passes) h
    · obtain ⟨W, hW, best⟩ := without first
      refine ⟨W, hW, ?_⟩
      rintro S (sub | ⟨R, rfl, sub⟩) passes
      · exact best S sub passes
      · exact absurd ⟨R, sub, passes⟩ second
    · obtain ⟨V, hV, best⟩ := beside second
      refine ⟨_, hV, ?_⟩
      rintro S (sub | ⟨R, rfl, sub⟩) passes
      · exact absurd ⟨S, sub, passes⟩ first
      · exact best R sub passes
    · obtain ⟨S, sub | ⟨R, rfl, sub⟩, passes⟩ := some
      · exact absurd ⟨S, sub, passes⟩ first
      · exact absurd ⟨R, sub, passes⟩ second

theorem exists_winner (proper : e.Proper) : ∃ W, optimising objective f e W := by
  obtain ⟨W, budget, best⟩ := exists_best (e.score objective f) e.items e.IsBudget
    ⟨[], List.nil_sublist _, ⟨.nil, by simp⟩, proper.limit⟩
  refine ⟨W, budget, fun S other => ?_⟩
  have same := (filter_mem_perm proper.nodup other.1.1 other.1.2).symm
  exact Election.score_perm same ▸ best _ List.filter_sublist (other.perm same)

theorem hasWinners : HasWinners (optimising objective f) :=
  fun _ valid => exists_winner valid.proper

/-- The budget `T` of one election pleases each voter at least as much as `S` does in another. -/
def Improves (f : Satisfaction) (e : Election) (S : List Item) (e' : Election) (T : List Item) :
    Prop :=
  e'.IsBudget T ∧ ∀ v ∈ e.voters, e.satisfaction f v S ≤ e'.satisfaction f v T

theorem Improves.score (h : Improves f e S e' T) (monotone : Monotone objective f)
    (old : e.Proper) (new : e'.Proper) (voters : e'.voters = e.voters) (budget : e.IsBudget S) :
    e.score objective f S ≤ e'.score objective f T := by
  rw [Election.score, Election.score, voters]
  exact monotone _ _ _ (old.attained budget _) (new.attained h.1 _) h.2

/-- The winner has a good image, and each new budget that is not good has an old one. -/
theorem exchange (monotone : Monotone objective f) (old : e.Proper) (new : e'.Proper)
    (voters : e'.voters = e.voters) (wins : optimising objective f e W) (good : List Item → Prop)
    (image : Improves f e W e' T) (isGood : good T)
    (preimage : ∀ V, e'.IsBudget V → ¬ good V → ∃ S, Improves f e' V e S) :
    ∃ V, optimising objective f e' V ∧ good V := by
  obtain ⟨V, winner⟩ := exists_winner (objective := objective) (f := f) new
  by_cases h : good V
  · exact ⟨V, winner, h⟩
  obtain ⟨S, back⟩ := preimage V winner.1 h
  refine ⟨T, ⟨image.1, fun R budget => ?_⟩, isGood⟩
  calc e'.score objective f R
    _ ≤ e'.score objective f V := winner.2 R budget
    _ ≤ e.score objective f S := back.score monotone new old voters.symm winner.1
    _ ≤ e.score objective f W := wins.2 S back.1
    _ ≤ e'.score objective f T := image.score monotone old new voters wins.1

/-! ## One election -/

theorem budgetMonotonicity (monotone : Monotone objective f) (grows : Grows f) :
    Satisfies (optimising objective f) budgetMonotonicity := by
  intro e valid W wins p hp unfunded fits
  have budget : e.IsBudget (p :: W) :=
    ⟨⟨List.nodup_cons.2 ⟨unfunded, wins.1.1.1⟩, List.forall_mem_cons.2 ⟨hp, wins.1.1.2⟩⟩,
      by rwa [Election.costOf_cons, Rat.add_comm]⟩
  have more : Improves f e W e (p :: W) := ⟨budget, fun v _ =>
    Election.worth_le grows (wins.1.1.1.filter _) (budget.1.1.filter _) (by grind [Election.got])
      (List.forall_mem_map.1 (valid.proper.whole_got budget))⟩
  exact ⟨_, ⟨budget, fun S other => List.le_trans (wins.2 S other)
    (more.score monotone valid.proper valid.proper rfl wins.1)⟩, fun _ => .rfl⟩

/-- Whenever `g` compares two sets by `given`, `f` compares them by `follows`. -/
def Follows (given follows : Rat → Rat → Prop) (g f : Satisfaction) : Prop :=
  ∀ one other : Figures, one.Possible → other.Possible → given (g one) (g other) →
    follows (f one) (f other)

theorem Follows.at {given follows} (h : Follows given follows g f) (proper : e.Proper)
    (one : e.IsBudget S) (other : e.IsBudget T) :
    given (e.satisfaction g v S) (e.satisfaction g v T) →
    follows (e.satisfaction f v S) (e.satisfaction f v T) :=
  h _ _ (proper.whole_got one).possible (proper.whole_got other).possible

theorem score_eq (separable : Separable objective f) {N : List Voter} (h : e.voters.Perm N) :
    e.score objective f S = objective (N.map (e.satisfaction f · S)) :=
  separable.perm (h.map _)

theorem pareto (separable : StrictlySeparable objective f) (weakly : Follows (· ≤ ·) (· ≤ ·) g f)
    (strictly : Follows (· < ·) (· < ·) g f) : Satisfies (optimising objective f) (pareto g) := by
  intro e valid W wins S budget all v hv
  have proper := valid.proper
  refine Rat.not_lt.1 fun gains => wins.2 S budget ?_
  simp only [score_eq separable.toSeparable (List.perm_cons_erase hv)]
  refine separable.union (M := [v]) (proper.attained wins.1 _) (proper.attained budget _) (by simp)
    ?_ separable.strictly lt_of_lt_of_le ?_
  · exact separable.monotone _ _ _ (proper.attained wins.1 _) (proper.attained budget _)
      fun u hu => weakly.at proper wins.1 budget (all u (List.mem_of_mem_erase hu))
  · exact separable.strictly.single (proper.attained wins.1 _ v hv) (proper.attained budget _ v hv)
      (singleton_lt.2 (strictly.at proper wins.1 budget gains))

end Optimising

end Axiomcheck
