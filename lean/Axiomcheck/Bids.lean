import Axiomcheck.Cap
import Axiomcheck.RunVoters

/-!
# Comparing bids

Each theorem reduces an axiom to a comparison of bids on two standings, which may assume what is
true of the standings in every run.
-/

namespace Axiomcheck.Bidding
variable {start : Rat → Rat → Rat} {bid : Standing → Option Bid} {overflow : Overflow}
  {e : Election} {s : State} {p : Item} {v : Voter}

/-- What is true of a standing if no balance is negative. -/
def Sound (p : Standing) : Prop :=
  1 ≤ p.cost ∧ 1 ≤ p.limit ∧ 1 ≤ p.voters ∧ 0 ≤ p.total ∧
  (p.approvals = 0 ∧ p.total = 0 ∨ 1 ≤ p.approvals) ∧
  (p.cost ≤ p.total → 0 < p.cap ∧ p.cost ≤ p.approvals * p.cap)

/-- The update leaves no balance negative. -/
def Solvent : Update → Prop
  | .reset amount => 0 ≤ amount
  | _ => True

def NoDebts (start : Rat → Rat → Rat) (bid : Standing → Option Bid) : Prop :=
  (∀ limit voters, 1 ≤ limit → 1 ≤ voters → 0 ≤ start limit voters) ∧
  ∀ p, Sound p → IfBids (bid p) fun b => Solvent b.update

/-- The standing of an item of cost `c` with the supporters `N`. -/
def standingOf (e : Election) (s : State) (N : List Voter) (c : Rat) : Standing :=
  ⟨c, N.length, sumOver N s.balance, capOf N s.balance c, e.limit, e.voters.length⟩

theorem bid_eq : (biddingProcess start bid overflow).bid e s p =
    bid (standingOf e s (e.supporters p) (e.cost p)) := congrArg bid State.standing_eq

theorem sound (valid : e.Valid) (nonneg : ∀ v, 0 ≤ s.balance v) (N : List Voter) {c : Rat}
    (whole : 1 ≤ c) : Sound (standingOf e s N c) := by
  have pos : 0 < c := by grind only
  refine ⟨whole, valid.one_le_limit, valid.one_le_voters, sumOver_nonneg fun v _ => nonneg v, ?_,
    fun enough => ⟨capOf_pos pos enough, (capOf_spec pos enough).2.1⟩⟩
  cases N with
  | nil => exact .inl ⟨rfl, rfl⟩
  | cons => exact .inr (one_le_length nofun)

theorem NoDebts.nonneg (h : NoDebts start bid) (valid : e.Valid)
    (reached : (biddingProcess start bid overflow).Reaches e s) : ∀ v, 0 ≤ s.balance v := by
  induction reached with
  | first => exact fun _ => h.1 _ _ valid.one_le_limit valid.one_le_voters
  | @step s p b _ lowest _ ih =>
    have solvent : Solvent b.update :=
      h.2 _ (sound valid ih _ (valid.one_le_cost lowest.1.1)) b
        (bid_eq.symm.trans lowest.1.2.2.1)
    intro v
    show 0 ≤ ite _ _ _
    split
    · generalize b.update = update at solvent
      cases update with
      | keep => exact ih v
      | pay => simp only [Update.apply]; grind
      | reset => exact solvent
    · exact ih v

theorem isLocal : (biddingProcess start bid overflow).Local where
  start voters limit := by simp only [biddingProcess, voters, limit]
  bid voters limit alike _ := by
    simp only [biddingProcess, State.standing, Election.supporters, voters, limit, alike.1, alike.2]

/-! ## Another cost -/

/-- With the same supporters, an affordable item has no lower a cap than a cheaper one, even per
unit of cost. -/
def Scaled (total less lessCap cost cap : Rat) : Prop :=
  less ≤ cost → cost ≤ total → lessCap ≤ cap ∧ lessCap * cost ≤ cap * less

/-- Of two standings that differ in their costs and caps, the second bids no higher. -/
def Favouring (bid : Standing → Option Bid) (related : Rat → Rat → Prop) : Prop :=
  ∀ c c' k total cap cap' limit n, related c c' → c' ≤ limit →
    Sound ⟨c, k, total, cap, limit, n⟩ → Sound ⟨c', k, total, cap', limit, n⟩ →
    Scaled total c' cap' c cap → Scaled total c cap c' cap' →
    Undercuts (bid ⟨c', k, total, cap', limit, n⟩) (bid ⟨c, k, total, cap, limit, n⟩)

theorem scaled (nonneg : ∀ v, 0 ≤ s.balance v) (N : List Voter) {less cost : Rat}
    (whole : 1 ≤ less) :
    Scaled (sumOver N s.balance) less (capOf N s.balance less) cost (capOf N s.balance cost) := by
  intro le enough
  have pos : 0 < less := by grind only
  exact ⟨capOf_le pos (by rwa [paid_capOf (by grind only) enough]),
    capOf_scale (fun v _ => nonneg v) pos le enough⟩

theorem favours {related} (debts : NoDebts start bid) (h : Favouring bid related) :
    (biddingProcess start bid overflow).Favours related := by
  intro e e' X Y s x y valid change reached _ hx same whole within rel
  have nonneg := debts.nonneg valid reached
  have old := valid.one_le_cost hx
  rw [bid_eq, bid_eq, standingOf, change.voters, change.limit,
    show e'.supporters y = e.supporters x by
      rw [Election.supporters, change.voters]; exact List.filter_congr same]
  exact h _ _ _ _ _ _ _ _ rel within (sound valid nonneg _ old) (sound valid nonneg _ whole)
    (scaled nonneg _ whole) (scaled nonneg _ old)

theorem discount (debts : NoDebts start bid) (h : Favouring bid fun c c' => c' + 1 ≤ c) :
    Satisfies (bidding start bid overflow) discount := Process.discount isLocal (favours debts h)

theorem splitting (debts : NoDebts start bid) (h : Favouring bid fun c c' => c' + 1 ≤ c) :
    Satisfies (bidding start bid overflow) splitting := Process.splitting isLocal (favours debts h)

theorem merging (debts : NoDebts start bid) (h : Favouring bid fun c c' => c + 1 ≤ c') :
    Satisfies (bidding start bid overflow) merging := Process.merging isLocal (favours debts h)

/-! ## Another supporter -/

/-- A bid resets balances to its price, which is at least the first balance and rises with them. -/
def Levels (start : Rat → Rat → Rat) (bid : Standing → Option Bid) : Prop :=
  (∀ p, Sound p → IfBids (bid p) fun b => b.update = .reset b.price) ∧
  (∀ p, Sound p → p.total = p.approvals * start p.limit p.voters →
    IfBids (bid p) fun b => start p.limit p.voters ≤ b.price) ∧
  ∀ c k total total' cap cap' limit n, total ≤ total' →
    Sound ⟨c, k, total, cap, limit, n⟩ → Sound ⟨c, k, total', cap', limit, n⟩ →
    Undercuts (bid ⟨c, k, total, cap, limit, n⟩) (bid ⟨c, k, total', cap', limit, n⟩)

/-- Then no balance exceeds the price of an eligible item. -/
theorem Levels.le_price {b : Bid} (levels : Levels start bid) (debts : NoDebts start bid)
    (valid : e.Valid) (reached : (biddingProcess start bid overflow).Reaches e s)
    (eligible : (biddingProcess start bid overflow).Eligible e s p b) (v : Voter) :
    s.balance v ≤ b.price := by
  have sound {s p} (h : (biddingProcess start bid overflow).Reaches e s) (hp : p ∈ e.items) :=
    sound valid (debts.nonneg valid h) (e.supporters p) (valid.one_le_cost hp)
  induction reached generalizing p b v with
  | first =>
    exact levels.2.1 _ (sound .first eligible.1) sumOver_const b (bid_eq.symm.trans eligible.2.2.1)
  | @step s q won reached lowest fits ih =>
    have resets : won.update = .reset won.price :=
      levels.1 _ (sound reached lowest.1.1) won (bid_eq.symm.trans lowest.1.2.2.1)
    have between u : s.balance u ≤ (s.after e q won.update).balance u ∧
        (s.after e q won.update).balance u ≤ won.price := by
      have := ih lowest.1 u
      simp only [State.after, resets, Update.apply]
      grind only
    have ⟨item, new, made, fit⟩ := eligible
    have ⟨old, before, le⟩ := levels.2.2 _ _ _ _ _ _ _ _ (sumOver_le fun u _ => (between u).1)
      (sound reached item) (sound (reached.step lowest fits) item) b (bid_eq.symm.trans made)
    refine Rat.le_trans (between v).2 (Rat.le_trans (lowest.2 p old
      ⟨item, fun h => new (List.mem_cons_of_mem _ h), bid_eq.trans before, fun skips => ?_⟩) le)
    have pos := valid.cost_pos lowest.1.1
    have fit : e.cost q + e.costOf s.funded + e.cost p ≤ e.limit := fit skips
    show _ ≤ _
    grind only

/-- With one more supporter, an item bids no higher. With `level`, that is asked only if what she
holds is at most its price. -/
def Welcoming (bid : Standing → Option Bid) (level : Prop) : Prop :=
  ∀ c k total held cap cap' limit n, 0 ≤ held → (c ≤ total → cap' ≤ cap) →
    Sound ⟨c, k, total, cap, limit, n⟩ → Sound ⟨c, k + 1, held + total, cap', limit, n⟩ →
    IfBids (bid ⟨c, k, total, cap, limit, n⟩) fun old => (level → held ≤ old.price) →
    Undercuts (bid ⟨c, k + 1, held + total, cap', limit, n⟩) (some old)

theorem welcomes (debts : NoDebts start bid)
    (h : (Levels start bid ∧ Welcoming bid True) ∨ Welcoming bid False) (valid : e.Valid)
    (hv : v ∈ e.voters) : (biddingProcess start bid overflow).Welcomes e v := by
  intro s p b reached _ before eligible
  have ⟨level, welcoming, levels⟩ : ∃ level, Welcoming bid level ∧ (level → Levels start bid) :=
    h.elim (fun h => ⟨_, h.2, fun _ => h.1⟩) fun h => ⟨_, h, nofun⟩
  have nonneg := debts.nonneg valid reached
  have whole := valid.one_le_cost eligible.1
  have joins := Election.supporters_withSupport (X := [p]) valid hv List.mem_cons_self before
  have new := sound valid nonneg ((e.withSupport v [p]).supporters p) whole
  rw [eligible.2.2.1, bid_eq]
  simp only [standingOf, joins.length_eq, sumOver_perm joins, sumOver_cons, List.length_cons,
    Rat.natCast_add] at new ⊢
  exact welcoming _ _ _ _ _ _ _ _ (nonneg v) (capOf_join joins (nonneg v) (by grind only))
    (sound valid nonneg (e.supporters p) whole) new b (bid_eq.symm.trans eligible.2.2.1)
    fun h => (levels h).le_price debts valid reached eligible v

theorem support (debts : NoDebts start bid)
    (h : (Levels start bid ∧ Welcoming bid True) ∨ Welcoming bid False) :
    Satisfies (bidding start bid overflow) support :=
  Process.support isLocal fun _ valid _ hv => welcomes debts h valid hv

/-- Neither the first balance nor a bid reads the number of voters. -/
def IgnoresVoters (start : Rat → Rat → Rat) (bid : Standing → Option Bid) : Prop :=
  (∀ limit n n', start limit n = start limit n') ∧
  ∀ c k total cap limit n n', bid ⟨c, k, total, cap, limit, n⟩ = bid ⟨c, k, total, cap, limit, n'⟩

theorem ignoresIdle (h : IgnoresVoters start bid) :
    (biddingProcess start bid overflow).IgnoresIdle where
  start := h.1 ..
  bid {e v p s t} new _ same := by
    have held : (e.supporters p).map t.balance = (e.supporters p).map s.balance :=
      List.map_congr_left fun u hu => same u fun h => new (h ▸ (Election.mem_supporters.1 hu).1)
    simp only [biddingProcess, State.standing, Election.supporters_withIdle new, held]
    exact h.2 ..

theorem supportNewVoter (ignores : IgnoresVoters start bid) (debts : NoDebts start bid)
    (h : (Levels start bid ∧ Welcoming bid True) ∨ Welcoming bid False) :
    Satisfies (bidding start bid overflow) supportNewVoter :=
  Process.supportNewVoter isLocal (ignoresIdle ignores) fun _ valid _ hv _ =>
    welcomes debts h valid hv

/-! ## Other axioms -/

theorem clones : Satisfies (bidding start bid overflow) clones := Process.clones isLocal

theorem withdrawal : Satisfies (bidding start bid .skip) withdrawal :=
  Process.withdrawal isLocal rfl

theorem exhaustive (debts : NoDebts start bid)
    (bids : ∀ p, Sound p → p.cost ≤ p.limit → (bid p).isSome) :
    Satisfies (bidding start bid .skip) exhaustive := by
  refine Process.exhaustive rfl fun e s valid reached p hp (fits : _ ≤ _) => ?_
  have := valid.costOf_nonneg reached.isSet.2
  rw [bid_eq]
  exact bids _ (sound valid (debts.nonneg valid reached) _ (valid.one_le_cost hp))
    (show e.cost p ≤ e.limit by grind only)

theorem budgetMonotonicity (debts : NoDebts start bid)
    (bids : ∀ p, Sound p → p.cost ≤ p.limit → (bid p).isSome) :
    Satisfies (bidding start bid .skip) budgetMonotonicity :=
  budgetMonotonicity_of_exhaustive (exhaustive debts bids)

theorem whole_le_or_lt {a b : Rat} (ha : a.den = 1) (hb : b.den = 1) : a ≤ b ∨ b + 1 ≤ a := by
  rw [show a = a.num from Rat.ext rfl ha, show b = b.num from Rat.ext rfl hb, ← Rat.intCast_one,
    ← Rat.intCast_add, Rat.intCast_le_intCast, Rat.intCast_le_intCast]
  omega

theorem limitMonotonicity (stops : overflow ≠ .skip)
    (starts : ∀ limit n, start (limit + 1) n = start limit n)
    (bids : ∀ c k total cap limit n, c ≤ limit ∨ limit + 1 < c →
      bid ⟨c, k, total, cap, limit + 1, n⟩ = bid ⟨c, k, total, cap, limit, n⟩) :
    Satisfies (bidding start bid overflow) limitMonotonicity := by
  intro e valid none _ _
  refine Process.funds_withLimit stops (by grind only) (starts ..) fun s p hp => bids _ _ _ _ _ _ ?_
  exact (whole_le_or_lt (valid.2.2.2.2.2 p hp).2 valid.2.2.2.2.1.2).imp_right
    fun le => Rat.lt_of_le_of_ne le (none p hp).symm

end Axiomcheck.Bidding
