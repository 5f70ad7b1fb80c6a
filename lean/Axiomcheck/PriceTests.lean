import Axiomcheck.Tests

/-!
# Refuting a price system

Give each item a weight. A unit of money that is paid for an item earns its weight, and a unit that
is kept loses the weights of the unfunded items that the voter approves. A price system earns at
least `needed`, and at most `best` times the endowment. Suitable weights make that impossible.
-/

namespace Axiomcheck.Weights

variable (e : Election) (W : List Item) (weight : Item → Rat)

def unfunded : List Item := e.items.filter fun p => p ∉ W ∧ e.cost p ≤ e.limit

def loss (v : Voter) : Rat := sumOver (e.got v (unfunded e W)) weight

/-- The most that the voter earns with one unit of money. -/
def bestUse (v : Voter) : Rat := (e.got v W).foldr (max <| weight ·) (-loss e W weight v)

def best : Rat := sumOver e.voters (bestUse e W weight)

def needed : Rat :=
  sumOver W (fun p => e.cost p * weight p) - sumOver (unfunded e W) fun p => e.cost p * weight p

variable {e W weight} {endowment : Rat} {pay : Voter → Item → Rat}

theorem sum_swap (xs ys : List Nat) (f : Nat → Nat → Rat) :
    sumOver xs (fun x => sumOver ys (f x)) = sumOver ys fun y => sumOver xs (f · y) := by
  induction xs with
  | nil => simp [sumOver_const]
  | cons x xs ih => simp only [sumOver_cons, ih, sumOver_add]

theorem le_foldr (S : List Item) (low : Rat) :
    low ≤ S.foldr (max <| weight ·) low ∧ ∀ p ∈ S, weight p ≤ S.foldr (max <| weight ·) low := by
  induction S with
  | nil => simp
  | cons p S ih => simp only [List.foldr_cons, List.forall_mem_cons]; grind

theorem voter_earns (prices : IsPriceSystem e W endowment pay) {v : Voter} (hv : v ∈ e.voters) :
    sumOver W (fun p => pay v p * weight p) - loss e W weight v * (endowment - sumOver W (pay v)) ≤
      bestUse e W weight v * endowment := by
  have most := le_foldr (weight := weight) (e.got v W) (-loss e W weight v)
  rw [← bestUse] at most
  have paid : sumOver W (fun p => pay v p * weight p) ≤
      sumOver W (pay v) * bestUse e W weight v := by
    rw [← sumOver_mul]
    refine sumOver_le fun p hp => ?_
    have ⟨nonneg, zero⟩ := prices.1 v hv p hp
    cases approves : e.approves v p
    · simp [zero approves]
    · exact Rat.mul_le_mul_of_nonneg_left (most.2 p (List.mem_filter.2 ⟨hp, approves⟩)) nonneg
  have within := prices.2.1 v hv
  have kept := Rat.mul_le_mul_of_nonneg_right (c := endowment - sumOver W (pay v)) most.1 (by grind)
  grind

theorem needed_le (prices : IsPriceSystem e W endowment pay)
    (nonneg : ∀ p ∈ unfunded e W, 0 ≤ weight p) :
    needed e W weight ≤ best e W weight * endowment := by
  have all := sumOver_le fun v hv => voter_earns (weight := weight) (v := v) prices hv
  rw [sumOver_sub, sumOver_mul, sum_swap] at all
  have paid : sumOver W (fun p => sumOver e.voters fun v => pay v p * weight p) =
      sumOver W fun p => e.cost p * weight p :=
    sumOver_congr fun p hp => by rw [sumOver_mul, prices.2.2.1 p hp]
  have kept : sumOver e.voters (fun v => loss e W weight v * (endowment - sumOver W (pay v))) ≤
      sumOver (unfunded e W) fun p => e.cost p * weight p := by
    simp only [loss, Election.got, sumOver_filter, ← sumOver_mul]
    rw [sum_swap]
    refine sumOver_le fun p hp => ?_
    have ⟨mem, out, fits⟩ : p ∈ e.items ∧ p ∉ W ∧ e.cost p ≤ e.limit := by
      simpa [unfunded] using hp
    refine Rat.le_trans ?_
      (Rat.mul_le_mul_of_nonneg_right (prices.2.2.2 p mem out fits) (nonneg p hp))
    rw [Election.supporters, ← sumOver_mul, sumOver_filter]
    exact sumOver_le fun v _ => by split <;> grind
  unfold needed best
  grind

def test (weight : Item → Rat) : Test (∃ endowment pay, IsPriceSystem e W endowment pay) :=
  Test.of (claim := e.voters ≠ [] → (∀ p ∈ unfunded e W, 0 ≤ weight p) →
      best e W weight ≤ 0 → needed e W weight ≤ 0) .decide
    fun ⟨endowment, pay, prices⟩ voters nonneg low => by
      obtain ⟨v, hv⟩ := List.exists_mem_of_ne_nil _ voters
      have endowed : 0 ≤ endowment :=
        Rat.le_trans (sumOver_nonneg fun p hp => (prices.1 v hv p hp).1) (prices.2.1 v hv)
      simpa using Rat.le_trans (needed_le prices nonneg) (Rat.mul_le_mul_of_nonneg_right low endowed)

def strongTest (weight : Item → Rat) : Test (∃ endowment pay,
    IsPriceSystem e W endowment pay ∧ e.limit < endowment * e.voters.length) :=
  Test.of (claim := (∀ p ∈ unfunded e W, 0 ≤ weight p) → best e W weight < 0 →
      needed e W weight * e.voters.length < best e W weight * e.limit) .decide
    fun ⟨endowment, pay, prices, above⟩ nonneg low => by
      have := Rat.mul_le_mul_of_nonneg_right (c := e.voters.length) (needed_le prices nonneg)
        Rat.natCast_nonneg
      have := Rat.mul_lt_mul_of_pos_left (c := -best e W weight) above (by grind)
      grind

instance : Testable priceable where
  test known hints _ := .everyWinner known fun _ =>
    (Test.each hints.weights fun weights => test (weights.getD · 0)).of fun h _ => h

instance : Testable stronglyPriceable where
  test known hints _ := .everyWinner known fun _ =>
    (Test.each hints.weights fun weights =>
      (test (weights.getD · 0)).and (strongTest (weights.getD · 0))).of
    fun ⟨endowment, pay, h⟩ _ => ⟨⟨endowment, pay, h.1⟩, endowment, pay, h⟩

end Axiomcheck.Weights
