import Axiomcheck.Lists

/-!
# Participation in a priority list

A voter's items move up the list together. Without her, we break ties in favour of what wins with
her. She then gets no item more if the process stops, and no more money if it skips.
-/

namespace Axiomcheck.Lists
variable {r : Process} {list : Priority} {e : Election} {v : Voter} {W : List Item}

/-- One more supporter makes no new bidder, and moves every bidder up by the same amount. -/
def Shifting (list : Priority) : Prop :=
  (∀ c k limit, 1 ≤ c → 0 ≤ k → ((list c (k + 1) limit).isSome ↔ (list c k limit).isSome)) ∧
  ∀ c c' k k' limit, 1 ≤ c → 1 ≤ c' → 0 ≤ k → 0 ≤ k' →
    IfBids (list c k limit) fun x => IfBids (list c (k + 1) limit) fun x' =>
    IfBids (list c' k' limit) fun y => IfBids (list c' (k' + 1) limit) fun y' =>
      x'.price - x.price = y'.price - y.price ∧ x'.price - x.price ≤ 0

def absent (e : Election) (v : Voter) : Election := e.withVoters (e.voters.erase v)

/-- The bidders are the same without the voter, and her items move up most when she votes. -/
structure Shifted (list : Priority) (e : Election) (v : Voter) : Prop where
  on {p} : OnList list (absent e v) p ↔ OnList list e p
  most {p q} : OnList list e p → OnList list e q → (e.approves v q → e.approves v p) →
    price list e p - price list (absent e v) p ≤ price list e q - price list (absent e v) q

theorem Shifting.shifted (shifting : Shifting list) (valid : e.Valid) (hv : v ∈ e.voters) :
    Shifted list e v := by
  have count p := ((List.perm_cons_erase hv).filter (e.approves · p)).length_eq
  have other {p} (h : ¬ e.approves v p) : entry list e p = entry list (absent e v) p := by
    rw [entry, Election.supporters, count, List.filter_cons_of_neg (by exact h)]
    rfl
  have own {p} (h : e.approves v p) :
      entry list e p = list (e.cost p) (((absent e v).supporters p).length + 1) e.limit := by
    rw [entry, Election.supporters, count, List.filter_cons_of_pos (by exact h), List.length_cons,
      Rat.natCast_add]
    rfl
  have on {p} : OnList list (absent e v) p ↔ OnList list e p := and_congr_right fun hp => by
    by_cases h : e.approves v p
    · exact own h ▸ (shifting.1 _ _ _ (valid.one_le_cost hp) Rat.natCast_nonneg).symm
    · rw [other h]
  have both {p q} (hp : OnList list e p) (hq : OnList list e q) (ap : e.approves v p)
      (aq : e.approves v q) : price list e p - price list (absent e v) p =
        price list e q - price list (absent e v) q ∧
        price list e p - price list (absent e v) p ≤ 0 := by
    have ⟨x, hx⟩ := Option.isSome_iff_exists.1 (on.2 hp).2
    have ⟨x', hx'⟩ := Option.isSome_iff_exists.1 hp.2
    have ⟨y, hy⟩ := Option.isSome_iff_exists.1 (on.2 hq).2
    have ⟨y', hy'⟩ := Option.isSome_iff_exists.1 hq.2
    simp only [price, hx, hx', hy, hy']
    exact shifting.2 _ _ _ _ _ (valid.one_le_cost hp.1) (valid.one_le_cost hq.1) Rat.natCast_nonneg
      Rat.natCast_nonneg x hx x' (own ap ▸ hx') y hy y' (own aq ▸ hy')
  have still {p} (h : ¬ e.approves v p) : price list e p - price list (absent e v) p = 0 := by
    rw [price, other h, price, Rat.sub_self]
  refine ⟨on, fun {p q} hp hq more => ?_⟩
  by_cases aq : e.approves v q
  · exact (both hp hq (more aq) aq).1 ▸ Rat.le_refl
  rw [still aq]
  by_cases ap : e.approves v p
  · exact (both hp hp ap ap).2
  · exact still ap ▸ Rat.le_refl

theorem Follows.no_item_more (follows : Follows r list) (stops : r.overflow ≠ .skip)
    (valid : e.Valid) (shifted : Shifted list e v) (wins : r.rule e W) :
    ∃ V, r.rule (absent e v) V ∧ ∀ a ∈ V, e.approves v a → a ∈ W := by
  have ⟨on, leading⟩ := follows.winner wins
  have ⟨z, stopper⟩ := follows.stopper stops wins
  have ⟨V, wins', leading'⟩ :=
    follows.exists_winner (absent e v) fun q => if q ∈ W then 0 else if q = z then 1 else 2
  refine ⟨V, wins', fun a ha own => Classical.not_not.1 fun lost => ?_⟩
  have listed := shifted.on.1 ((follows.winner wins').1 a ha)
  have ⟨hz, new, le, unfit⟩ := stopper a listed lost
  have ahead w (hw : OnList list e w) (le : price list e w ≤ price list e a)
      (first : w ∈ W ∨ w = z) : w ∈ V := Classical.not_not.1 fun out => by
    have most := shifted.most listed hw fun _ => own
    have : w ≠ a := fun h => out (h ▸ ha)
    refine stops (leading' w (shifted.on.2 hw) out a ha ?_).1
    clear stopper on
    exact ⟨by grind only, .inr (by grind only)⟩
  refine Rat.not_le.2 unfit (fits_within (T := V) (fun _ => valid.cost_pos)
    (Process.winner_isBudget (e := absent e v) wins' valid.limit_nonneg)
    (Process.winner_isBudget wins valid.limit_nonneg).1.1 (fun w hw => ?_)
    (ahead z hz le (.inr rfl)) new)
  exact ahead w (on w hw) (Rat.not_lt.1 fun h => stops (leading a listed lost w hw h).1) (.inl hw)

theorem costOf_got_le {V} (valid : e.Valid) (nodup : V.Nodup) (items : ∀ w ∈ W, w ∈ e.items)
    (sub : ∀ a ∈ V, e.approves v a → a ∈ W) : e.costOf (e.got v V) ≤ e.costOf (e.got v W) :=
  costOf_le (fun p hp => valid.cost_pos (items p (List.mem_filter.1 hp).1)) (nodup.filter _)
    (by simp only [Election.got, List.mem_filter]; grind only)

theorem Follows.no_money_more (follows : Follows r list) (skips : r.overflow = .skip)
    (valid : e.Valid) (shifted : Shifted list e v) (wins : r.rule e W) :
    ∃ V, r.rule (absent e v) V ∧ e.costOf (e.got v V) ≤ e.costOf (e.got v W) := by
  have pos p (hp : p ∈ e.items) := valid.cost_pos hp
  have ⟨on, leading⟩ := follows.winner wins
  have ⟨V, wins', leading'⟩ := follows.exists_winner (absent e v) fun q => if q ∈ W then 0 else 1
  have budget := Process.winner_isBudget wins valid.limit_nonneg
  have budget' : e.IsBudget V := Process.winner_isBudget (e := absent e v) wins' valid.limit_nonneg
  have on' w hw := shifted.on.1 ((follows.winner wins').1 w hw)
  -- Until an item that wins with her loses without her, nothing new wins.
  have early w (hw : w ∈ V) (first : ∀ y ∈ W, y ∉ V → Cheaper list e w y) : w ∈ W :=
    Classical.not_not.1 fun lost =>
      have ⟨S, nodup, earlier, unfit⟩ :=
        leading.blocked budget.1.1 (on' w hw) lost (follows.no_room skips wins (on' w hw) lost)
      Rat.not_le.2 unfit (fits_within pos budget' nodup
        (fun u hu => Classical.not_not.1 (mt (first u (earlier u hu).1) (earlier u hu).2)) hw
        fun h => lost (earlier w h).1)
  refine ⟨V, wins', ?_⟩
  by_cases none : W.filter (· ∉ V) = []
  · exact costOf_got_le valid budget'.1.1 budget.1.2 fun a ha _ => early a ha fun y hy out =>
      absurd (decide_eq_true out) (List.filter_eq_nil_iff.1 none y hy)
  have ⟨y, hy, least⟩ := exists_least (price list e) none
  simp only [List.mem_filter, decide_eq_true_eq, and_imp] at hy least
  have listed := shifted.on.2 (on y hy.1)
  have ⟨S, nodup, earlier, (unfit : e.limit < e.costOf S + e.cost y)⟩ :=
    leading'.blocked budget'.1.1 listed hy.2 (follows.no_room skips wins' listed hy.2)
  have fresh : y ∉ S := fun h => hy.2 (earlier y h).1
  have kept w (hw : w ∈ S) (more : e.approves v y → e.approves v w) : w ∈ W :=
    Classical.not_not.1 fun lost => by
      have ⟨mem, ahead⟩ := earlier w hw
      have most := shifted.most (on' w mem) (on y hy.1) more
      refine lost (early w mem fun u hu out => Std.lt_of_lt_of_le ?_ (least u hu out))
      simp only [hy.1, lost, if_true, if_false, show (0 : Rat) < 1 by decide, or_true,
        and_true] at ahead
      clear early least earlier on on' pos
      grind only
  have own : e.approves v y := Classical.not_not.1 fun other => Rat.not_le.2 unfit
    (fits_within pos budget nodup (fun w hw => kept w hw (absurd · other)) hy.1 fresh)
  -- Without her, less than the cost of `y` is spent beside `S`.
  have spent : e.costOf S ≤ e.costOf (V.filter (· ∈ S)) :=
    costOf_le (fun p hp => pos p (budget'.1.2 p (List.mem_filter.1 hp).1)) nodup
      fun w hw => List.mem_filter.2 ⟨(earlier w hw).1, decide_eq_true hw⟩
  have whole : e.costOf V = e.costOf (V.filter (· ∈ S)) + e.costOf (V.filter (· ∉ S)) := by
    simpa only [decide_not, Election.costOf] using sumOver_split (· ∈ S)
  have without : e.costOf (e.got v V) ≤ e.costOf (e.got v S ++ V.filter (· ∉ S)) := by
    refine costOf_le (fun p hp => pos p (budget'.1.2 p ?_)) (budget'.1.1.filter _) fun p hp => ?_
    · exact (List.mem_append.1 hp).elim (fun h => (earlier p (List.mem_filter.1 h).1).1)
        fun h => (List.mem_filter.1 h).1
    · have ⟨mem, approved⟩ := List.mem_filter.1 hp
      simp [Election.got, mem, approved, Decidable.em]
  have with' := costOf_got_le (v := v) valid (List.nodup_cons.2 ⟨fresh, nodup⟩) budget.1.2
    (List.forall_mem_cons.2 ⟨fun _ => hy.1, fun w hw h => kept w hw fun _ => h⟩)
  rw [Election.got_cons, if_pos own, Election.costOf_cons] at with'
  rw [Election.costOf_append] at without
  have within := budget'.2
  clear early least earlier on on' pos kept
  grind only

/-- The satisfaction rises with the cost, and also with the count if the process stops. -/
theorem Follows.participation {f : Satisfaction} (follows : Follows r list)
    (shifting : Shifting list)
    (rises : ∀ less more : Figures, (r.overflow ≠ .skip → (less.count : Rat) ≤ more.count) →
      less.cost ≤ more.cost → f less ≤ f more) : Satisfies r.rule (participation f) := by
  intro e valid _ v hv W wins
  have shifted := shifting.shifted valid hv
  by_cases skips : r.overflow = .skip
  · exact (follows.no_money_more skips valid shifted wins).imp fun V =>
      And.imp_right (rises _ _ (absurd skips))
  have ⟨V, wins', sub⟩ := follows.no_item_more skips valid shifted wins
  have nodup := (Process.winner_isBudget wins' valid.limit_nonneg).1.1
  refine ⟨V, wins', rises _ _ (fun _ => ?_)
    (costOf_got_le valid nodup (Process.winner_isBudget wins valid.limit_nonneg).1.2 sub)⟩
  have := sumOver_subset (f := fun _ => 1) (ys := e.got v W) (nodup.filter (e.approves v))
    (fun a ha => have ⟨mem, own⟩ := List.mem_filter.1 ha; List.mem_filter.2 ⟨sub a mem own, own⟩)
    fun _ _ => by decide
  simpa only [sumOver_const, Rat.mul_one, Figures.of, List.length_map, Election.got] using this

end Axiomcheck.Lists
