import Axiomcheck.Optima

/-!
# Optimising rules, when the voters change

A new approval needs a monotone objective. Voters who come or go need a separable one.
-/

namespace Axiomcheck.Optimising

variable {objective : Objective} {f g : Satisfaction} {e : Election} {X : List Item}

theorem satisfaction_withBallot {u v : Voter} {ballot : Item → Bool} {S : List Item} :
    (e.withBallot v ballot).satisfaction f u S =
      if u = v then e.worth f (S.filter ballot) else e.satisfaction f u S := by
  split <;> simp [Election.satisfaction, Election.got, Election.withBallot, Election.worth, *]

theorem support (monotone : Monotone objective f) (grows : Grows f) :
    Satisfies (optimising objective f) support := by
  intro e valid p _ v _ _ ⟨W, wins, has⟩
  have proper := valid.proper
  refine exchange (e' := e.withBallot v _) (T := W) monotone proper ⟨proper.1, proper.2, proper.3⟩
    rfl wins _ ⟨wins.1, fun u _ => ?_⟩ has fun V budget bad => ⟨V, budget, fun u _ => ?_⟩
  all_goals rw [satisfaction_withBallot]; split <;> try exact Rat.le_refl
  · exact Election.worth_le grows (wins.1.1.1.filter _) (wins.1.1.1.filter _)
      (by grind [Election.got]) fun q hq => proper.cost q (wins.1.1.2 q (List.mem_filter.1 hq).1)
  · rw [List.filter_congr (q := e.approves u) (by grind)]
    exact Rat.le_refl

/-- A winner that has all of `X` still wins, if no part of `X` is worth more than the whole. -/
theorem keepsWithNewVoter (separable : Separable objective f) (proper : e.Proper) (nodup : X.Nodup)
    (most : ∀ S : List Item, S.Nodup → (∀ p ∈ S, p ∈ X) → e.worth f S ≤ e.worth f X) :
    KeepsWithNewVoter (optimising objective f) e X := by
  intro v new ⟨W, wins, has⟩
  refine ⟨W, ⟨wins.1, fun S budget => ?_⟩, has⟩
  have changed : (e.withBallot v (· ∈ X)).Proper := ⟨proper.1, proper.2, proper.3⟩
  have others (T) : e.voters.map ((e.withBallot v (· ∈ X)).satisfaction f · T) =
      e.voters.map (e.satisfaction f · T) :=
    List.map_congr_left fun u hu => by rw [satisfaction_withBallot, if_neg (by grind only)]
  refine separable.with_voter (a := ((e.withBallot v (· ∈ X)).satisfaction f · S))
    (b := ((e.withBallot v (· ∈ X)).satisfaction f · W))
    (changed.attained budget _) (changed.attained wins.1 [v] v (by simp)) ?_ ?_
  · simp only [satisfaction_withBallot, if_true]
    rw [Election.worth_perm (filter_mem_perm wins.1.1.1 nodup has)]
    exact most _ (budget.1.1.filter _) (by grind)
  · rw [others, others]
    exact wins.2 S budget

theorem supportNewVoter (separable : Separable objective f)
    (first : ∀ c, 1 ≤ c → f ⟨0, 0, 0, 0⟩ ≤ f ⟨1, c, c, c⟩) :
    Satisfies (optimising objective f) supportNewVoter := fun e valid p hp =>
  keepsWithNewVoter separable valid.proper (by simp) fun S nodup inside =>
    match S with
    | [] => by
      simp only [Election.worth, List.map_singleton, Ranked.figures_single]
      exact first _ (valid.one_le_cost hp)
    | [q] => by simp_all
    | q :: r :: _ => by
      simp only [List.forall_mem_cons, List.mem_singleton] at inside
      simp [inside.1, inside.2.1] at nodup

theorem supportSetNewVoter (separable : Separable objective f) (grows : Grows f) :
    Satisfies (optimising objective f) supportSetNewVoter := fun _ valid _ set _ =>
  keepsWithNewVoter separable valid.proper set.1 fun _ nodup inside =>
    Election.worth_le grows nodup set.1 inside fun p hp => valid.one_le_cost (set.2 p hp)

theorem consistency (separable : Separable objective f) :
    Satisfies (optimising objective f) consistency := by
  intro e valid group inside outside some _ W V first second same
  have perm : V.Perm W :=
    (List.perm_ext_iff_of_nodup second.1.1.1 first.1.1.1).2 fun p => (same p).symm
  refine ⟨W, ⟨first.1, fun S budget => ?_⟩, fun _ => .rfl⟩
  simp only [score_eq separable (List.filter_append_perm group e.voters).symm]
  have others := second.2 S budget
  rw [Election.score_perm perm] at others
  exact separable.union (valid.proper.attained budget _) (valid.proper.attained first.1 _) some
    others separable.weakly List.le_trans (first.2 S budget)

/-- If a voter's `related` satisfaction does not make a budget better for all, the others do not
prefer it. -/
def Cancels (related : Rat → Rat → Prop) (objective : Objective) (f : Satisfaction) : Prop :=
  ∀ (v : Voter) (N : List Voter) (a b : Voter → Rat), N ≠ [] → (∀ u ∈ v :: N, Attained f (a u)) →
    (∀ u ∈ v :: N, Attained f (b u)) → related (a v) (b v) →
    objective ((v :: N).map b) ≤ objective ((v :: N).map a) →
    objective (N.map b) ≤ objective (N.map a)

theorem Cancels.of_strict (h : StrictlySeparable objective f) : Cancels (· ≤ ·) objective f := by
  intro v N a b some ha hb own all better
  refine all ?_
  simp only [h.perm ((List.perm_append_singleton v N).symm.map _)]
  exact h.union (N := [v]) (a := a) (b := b) (by grind) (by grind) some
    (h.weakly.single (by grind) (by grind) (singleton_le.2 own)) h.strictly lt_of_lt_of_le better

theorem Cancels.least {each : Rat → Rat} (rises : RisesOn f each) :
    Cancels (· < ·) (fun s => [least (s.map each)]) f := by
  intro v N a b some ha hb own
  have := rises.lt (ha v List.mem_cons_self) (hb v List.mem_cons_self) own
  simp only [singleton_le, List.map_cons]
  rw [least_cons (by simpa), least_cons (by simpa)]
  grind only [Rat.min_def]

theorem participation {related} (cancels : Cancels related objective f)
    (separable : Separable objective f) (follows : Follows (· < ·) related g f) :
    Satisfies (optimising objective f) (participation g) := by
  intro e valid two v hv W wins
  have proper := valid.proper
  obtain ⟨V, winner⟩ := exists_winner (objective := objective) (f := f)
    (e := e.withVoters (e.voters.erase v)) ⟨proper.1, proper.2, proper.3⟩
  by_cases gains : e.satisfaction g v W < e.satisfaction g v V
  · refine ⟨W, ⟨wins.1, fun S budget => List.le_trans (winner.2 S budget) ?_⟩, Rat.le_refl⟩
    have all := wins.2 V winner.1
    simp only [score_eq separable (List.perm_cons_erase hv)] at all
    exact cancels v (e.voters.erase v) (e.satisfaction f · W) (e.satisfaction f · V)
      (List.length_pos_iff.1 (by rw [List.length_erase_of_mem hv]; omega))
      (proper.attained wins.1 _) (proper.attained winner.1 _)
      (follows.at proper wins.1 winner.1 gains) all
  · exact ⟨V, winner, Rat.not_lt.1 gains⟩

end Axiomcheck.Optimising
