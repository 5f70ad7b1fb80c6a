import Axiomcheck.Service

/-!
# Price systems

A ledger records who has paid what for the funded items. If voters are endowed with more than their
shares, and the supporters of no unfunded item keep more than it costs, then groups are served.
-/

namespace Axiomcheck
open Election
variable {r : Rule} {w : Rat → Rat} {e : Election} {W : List Item} {p : Item}
  {spent : Voter → Rat} {pay : Voter → Item → Rat} {capped : Prop}

theorem sumOver_comm {α β : Type} {xs : List α} {ys : List β} {g : α → β → Rat} :
    sumOver xs (fun x => sumOver ys (g x)) = sumOver ys fun y => sumOver xs (g · y) := by
  induction xs with
  | nil => simp only [sumOver_nil, sumOver_const, Rat.mul_zero]
  | cons x xs ih => simp only [sumOver_cons, sumOver_add, ih]

/-- Supporters have paid exactly for `W`, and each voter has spent this much in all. -/
structure Ledger (e : Election) (W : List Item) (spent : Voter → Rat) (pay : Voter → Item → Rat) :
    Prop where
  signs : ∀ v ∈ e.voters, ∀ p ∈ W, 0 ≤ pay v p ∧ (e.approves v p = false → pay v p = 0)
  spends : ∀ v, sumOver W (pay v) = spent v
  covers : ∀ p ∈ W, sumOver e.voters (pay · p) = e.cost p

namespace Ledger

theorem nil (h : ∀ v, spent v = 0) : Ledger e [] spent fun _ _ => 0 :=
  ⟨fun _ _ _ h => absurd h List.not_mem_nil, fun v => (h v).symm, nofun⟩

theorem cons {later : Voter → Rat} (h : Ledger e W spent pay) (new : p ∉ W)
    (rises : ∀ v, spent v ≤ later v) (others : ∀ v, e.approves v p = false → later v = spent v)
    (covers : sumOver (e.supporters p) (fun v => later v - spent v) = e.cost p) :
    Ledger e (p :: W) later fun v t => if t = p then later v - spent v else pay v t := by
  have old {t} (ht : t ∈ W) : t ≠ p := fun same => new (same ▸ ht)
  refine ⟨fun v hv => List.forall_mem_cons.2 ⟨?_, fun t ht => ?_⟩, fun v => ?_,
    List.forall_mem_cons.2 ⟨?_, fun t ht => ?_⟩⟩
  · rw [if_pos rfl]
    exact ⟨(Rat.le_iff_sub_nonneg _ _).1 (rises v), fun no => by rw [others v no, Rat.sub_self]⟩
  · rw [if_neg (old ht)]
    exact h.signs v hv t ht
  · rw [sumOver_cons, if_pos rfl, sumOver_congr (g := pay v) fun t ht => if_neg (old ht), h.spends,
      Rat.sub_add_cancel]
  · rw [← covers, supporters, sumOver_filter]
    refine sumOver_congr fun v _ => ?_
    cases no : e.approves v p <;> simp [others v, no, Rat.sub_self]
  · simpa only [if_neg (old ht)] using h.covers t ht

theorem total (h : Ledger e W spent pay) : sumOver e.voters spent = e.costOf W := by
  rw [← sumOver_congr fun v _ => h.spends v, sumOver_comm]
  exact sumOver_congr h.covers

theorem isPriceSystem {endowment : Rat} (h : Ledger e W spent pay)
    (within : ∀ v, spent v ≤ endowment)
    (short : ∀ p ∈ e.items, p ∉ W → e.cost p ≤ e.limit →
      (e.supporters p).length * endowment - sumOver (e.supporters p) spent ≤ e.cost p) :
    IsPriceSystem e W endowment pay :=
  ⟨h.signs, fun v _ => h.spends v ▸ within v, h.covers, by
    simpa only [h.spends, sumOver_sub, sumOver_const] using short⟩

end Ledger

/-- The supporters of an unfunded item pay no more than its cost for any one item. -/
def Capped (e : Election) (W : List Item) (pay : Voter → Item → Rat) : Prop :=
  ∀ p ∈ e.items, p ∉ W → e.cost p ≤ e.limit → ∀ t ∈ W, sumOver (e.supporters p) (pay · t) ≤ e.cost p

/-- There is a price system whose endowments exceed the limit, and which is capped if asked. -/
def Priced (capped : Prop) (e : Election) (W : List Item) : Prop :=
  ∃ endowment pay, IsPriceSystem e W endowment pay ∧ e.limit < endowment * e.voters.length ∧
    (capped → Capped e W pay)

instance : KeptAtLowerLimit (Priced capped) where
  kept := fun le ⟨endowment, pay, ⟨signs, within, covers, short⟩, above, caps⟩ =>
    ⟨endowment, pay,
      ⟨signs, within, covers, fun p hp new fits => short p hp new (Rat.le_trans fits le)⟩,
      Std.lt_of_le_of_lt le above, fun h p hp new fits => caps h p hp new (Rat.le_trans fits le)⟩

namespace Priced

theorem stronglyPriceable (h : Always r (Priced False)) : Satisfies r stronglyPriceable :=
  fun e valid W wins =>
    have ⟨endowment, pay, system, above, _⟩ := h e W valid.sane wins
    ⟨endowment, pay, system, above⟩

theorem priceable (h : Always r (Priced False)) : Satisfies r priceable := fun e valid W wins =>
  have ⟨endowment, pay, system, _⟩ := h e W valid.sane wins
  ⟨endowment, pay, system⟩

/-- What is at most the cost of `t`, and if capped that of `p`, is within the allowance. -/
theorem le_allowance {t : Item} {T : List Item} {x : Rat} (worth : Worth w) (sane : e.Sane)
    (kind : capped ∨ ∀ c, w c = c) (hp : p ∈ e.items) (ht : t ∈ e.items) (own : x ≤ e.cost t)
    (cap : capped → x ≤ e.cost p) : x ≤ e.allowance w p T t := by
  obtain yes | same := kind
  case inr => rwa [funext same, allowance_by_cost sane hp]
  have whole := sane.cost p hp
  unfold allowance
  split
  · exact own
  obtain le | le := Rat.le_total (a := e.cost t) (b := e.cost p)
  · rw [Rat.div_def, ← Rat.mul_assoc, ← Rat.div_def]
    refine Rat.le_trans own ((le_div_iff (worth.1 _ whole)).2 ?_)
    exact Rat.mul_comm _ _ ▸ (worth.2 _ _ (sane.cost t ht) le).2
  · have := Rat.mul_le_mul_of_nonneg_right (worth.2 _ _ whole le).1
      (Rat.le_of_lt (worth.rate_pos whole))
    rw [worth.own_rate whole] at this
    exact Rat.le_trans (cap yes) this

theorem servesGroups (feasible : Feasible r) (kind : capped ∨ ∀ c, w c = c) (worth : Worth w)
    (h : Always r (Priced capped)) : Always r (ServesGroups w) := by
  refine fun e W sane wins => ⟨worth, fun N T p hp new agrees affords => ?_⟩
  have set := (feasible.budget e W sane wins).1
  have ⟨endowment, pay, ⟨signs, within, covers, short⟩, above, caps⟩ := h e W sane wins
  have inside := agrees.sublist List.mem_cons_self
  have voter {v} (hv : v ∈ e.supporters p) := (mem_supporters.1 hv).1
  have fits : e.cost p ≤ e.limit := by
    have : 0 ≤ sumOver (e.gotTogether N W) (e.allowance w p T) :=
      sumOver_nonneg fun t ht => allowance_nonneg worth sane hp ((set.filter _).2 t ht)
    refine Rat.le_of_mul_le_mul_right (Rat.le_trans (affords.less (by grind only)) ?_)
      sane.voters_pos
    rw [Rat.mul_comm e.limit]
    exact Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.2 agrees.1.length_le) sane.limit
  have kept := Rat.le_trans
    (sumOver_sublist inside fun v hv => (Rat.le_iff_sub_nonneg _ _).1 (within v (voter hv)))
    (short p hp new fits)
  rw [sumOver_sub, sumOver_const, sumOver_comm] at kept
  have paid : sumOver W (fun t => sumOver N (pay · t)) ≤
      sumOver (e.gotTogether N W) (e.allowance w p T) := by
    rw [gotTogether, sumOver_filter]
    refine sumOver_le fun t ht => ?_
    split
    · refine le_allowance worth sane kind hp (set.2 t ht) ?_ fun yes => ?_
      · exact covers t ht ▸ sumOver_sublist agrees.1 fun v hv => (signs v hv t ht).1
      · exact Rat.le_trans (sumOver_sublist inside fun v hv => (signs v (voter hv) t ht).1)
          (caps yes p hp new fits t ht)
    next none =>
      rw [sumOver_congr (g := fun _ => 0) fun v hv => (signs v (agrees.1.subset hv) t ht).2
        (Bool.eq_false_iff.2 fun yes => none (List.any_eq_true.2 ⟨v, hv, yes⟩)),
        sumOver_const, Rat.mul_zero]
      exact Rat.le_refl
  have all : e.Affords N (N.length * endowment) := affords.less (by grind only)
  rw [Affords, Rat.mul_assoc] at all
  have := one_le_length agrees.2.1
  exact Rat.not_le.2 above (Rat.le_of_mul_le_mul_left all (by grind only))

end Priced

end Axiomcheck
