import Axiomcheck.Basic

/-!
# The cap of Equal Shares

The cap is the least amount at which the payments cover what is owed, and they then cover it
exactly. All else about it follows from that.
-/

namespace Axiomcheck
variable {α : Type} {N : List α} {held : α → Rat} {owed q : Rat}

/-- What the members of `N` pay, if each pays `q` or else all that she holds. -/
def paid (N : List α) (held : α → Rat) (q : Rat) : Rat := sumOver N fun v => min q (held v)

/-- The cap among the members of `N`. -/
def capOf (N : List α) (held : α → Rat) (owed : Rat) : Rat :=
  cap owed (N.map held) (N.map held).length

theorem cap_spec (n : Nat) : ∀ (owed : Rat) (hs : List Rat), hs.length = n → 0 < owed →
    owed ≤ sumOver hs id →
    paid hs id (cap owed hs n) = owed ∧ owed ≤ n * cap owed hs n ∧ ∃ h ∈ hs, cap owed hs n ≤ h := by
  induction n with
  | zero =>
    intro owed hs size pos enough
    rw [List.length_eq_zero_iff.1 size] at enough
    exact absurd pos (Rat.not_lt.2 enough)
  | succ n ih =>
    intro owed hs size pos enough
    have count : (0 : Rat) ≤ n := Rat.natCast_nonneg
    have cast : ((n + 1 : Nat) : Rat) = n + 1 := Rat.natCast_add n 1
    rw [cap, size, cast]
    generalize hk : (n : Rat) = k at *
    split
    next none =>
      have rich h (mem : h ∈ hs) : owed / (k + 1) ≤ h :=
        (div_le_iff (by grind only)).2
          (Rat.not_lt.1 (by simpa using List.find?_eq_none.1 none h mem))
      have whole : (k + 1) * (owed / (k + 1)) = owed := by
        rw [Rat.mul_comm, Rat.div_mul_cancel (by grind only)]
      have ⟨h, mem⟩ := List.exists_mem_of_length_eq_add_one size
      refine ⟨?_, by rw [whole]; exact Rat.le_refl, h, mem, rich h mem⟩
      rw [paid, sumOver_congr (g := fun _ => owed / (k + 1))
        fun h mem => by rw [Rat.min_def]; exact if_pos (rich h mem),
        sumOver_const, size, cast, whole]
    next poor found =>
      have mem := List.mem_of_find?_eq_some found
      have short : poor * (k + 1) < owed := by simpa using List.find?_some found
      have := fun h : 0 ≤ poor => Rat.mul_nonneg h count
      rw [sumOver_erase mem, id] at enough
      have ⟨sum, equal, h, hh, full⟩ := ih (owed - poor) (hs.erase poor)
        (by rw [List.length_erase_of_mem mem]; omega) (by grind only) (by grind only)
      generalize cap (owed - poor) (hs.erase poor) n = q at *
      have below : poor < q := Rat.lt_of_mul_lt_mul_left (c := k) (by grind only) count
      refine ⟨?_, by grind only, h, List.mem_of_mem_erase hh, full⟩
      rw [paid, sumOver_erase mem, ← paid, sum, id]
      grind

theorem capOf_spec (pos : 0 < owed) (enough : owed ≤ sumOver N held) :
    paid N held (capOf N held owed) = owed ∧ owed ≤ N.length * capOf N held owed ∧
      ∃ v ∈ N, capOf N held owed ≤ held v := by
  have ⟨sum, equal, _, mem, full⟩ := cap_spec _ owed (N.map held) rfl pos (by rwa [sumOver_map])
  obtain ⟨v, hv, rfl⟩ := List.mem_map.1 mem
  exact ⟨sumOver_map.symm.trans sum, List.length_map (as := N) held ▸ equal, v, hv, full⟩

/-- The payments add up to what is owed. -/
theorem paid_capOf (pos : 0 < owed) (enough : owed ≤ sumOver N held) :
    paid N held (capOf N held owed) = owed := (capOf_spec pos enough).1

theorem capOf_pos (pos : 0 < owed) (enough : owed ≤ sumOver N held) : 0 < capOf N held owed :=
  Rat.lt_of_mul_lt_mul_left (c := N.length)
    (by have := (capOf_spec pos enough).2.1; grind only) Rat.natCast_nonneg

theorem paid_le_total : paid N held q ≤ sumOver N held := sumOver_le fun _ _ => by grind

/-- No lower amount covers what is owed. -/
theorem capOf_le (pos : 0 < owed) (covers : owed ≤ paid N held q) : capOf N held owed ≤ q := by
  classical
  have ⟨sum, _, v, hv, full⟩ := capOf_spec pos (Rat.le_trans covers paid_le_total)
  generalize capOf N held owed = c at *
  refine Rat.not_lt.1 fun lower => ?_
  have rest : paid (N.erase v) held q ≤ paid (N.erase v) held c := sumOver_le fun _ _ => by grind
  rw [paid, sumOver_erase hv, ← paid] at sum covers
  grind

/-- If the members of a group each hold `q`, they pay that much each. -/
theorem length_mul_le_paid {G : List α} (sub : G.Sublist N) (nonneg : ∀ v ∈ N, 0 ≤ held v)
    (hq : 0 ≤ q) (rich : ∀ v ∈ G, q ≤ held v) : G.length * q ≤ paid N held q := by
  rw [← sumOver_const]
  exact Rat.le_trans (sumOver_le (g := fun v => min q (held v)) (by grind))
    (sumOver_sublist sub (by grind))

/-- A smaller amount has a cap that is smaller at least in proportion. -/
theorem capOf_scale {less : Rat} (nonneg : ∀ v ∈ N, 0 ≤ held v) (pos : 0 < less)
    (le : less ≤ owed) (enough : owed ≤ sumOver N held) :
    capOf N held less * owed ≤ capOf N held owed * less := by
  have pos' : 0 < owed := by grind only
  have sum := paid_capOf pos' enough
  generalize capOf N held owed = q at *
  have back : less / owed * owed = less := Rat.div_mul_cancel (by grind only)
  have low : 0 < less / owed := div_pos pos pos'
  have high : less / owed ≤ 1 := (div_le_iff pos').2 (by rwa [Rat.one_mul])
  generalize less / owed = t at *
  have covers : paid N held q * t ≤ paid N held (q * t) := by
    rw [paid, ← sumOver_mul]
    refine sumOver_le fun v hv => ?_
    have one := Rat.mul_le_mul_of_nonneg_right (show min q (held v) ≤ q by grind) (Rat.le_of_lt low)
    have two := Rat.mul_le_mul_of_nonneg_right (show min q (held v) ≤ held v by grind)
      (Rat.le_of_lt low)
    have := Rat.mul_le_mul_of_nonneg_left high (nonneg v hv)
    exact Std.le_min_iff.2 ⟨one, Rat.le_trans two (by rwa [Rat.mul_one] at this)⟩
  rw [sum, Rat.mul_comm, back] at covers
  have := Rat.mul_le_mul_of_nonneg_right (capOf_le pos covers) (Rat.le_of_lt pos')
  rwa [Rat.mul_assoc, back] at this

/-- One more member does not raise the cap. -/
theorem capOf_join {M : List α} {v : α} (joins : M.Perm (v :: N)) (nonneg : 0 ≤ held v)
    (pos : 0 < owed) (enough : owed ≤ sumOver N held) : capOf M held owed ≤ capOf N held owed := by
  refine capOf_le pos ?_
  have := capOf_pos pos enough
  rw [paid, sumOver_perm joins, sumOver_cons, ← paid, paid_capOf pos enough]
  grind

theorem State.standing_eq {s : State} {e : Election} {p : Item} : s.standing e p =
    ⟨e.cost p, (e.supporters p).length, sumOver (e.supporters p) s.balance,
      capOf (e.supporters p) s.balance (e.cost p), e.limit, e.voters.length⟩ := by
  simp only [State.standing, capOf, sumOver, List.length_map]

end Axiomcheck
