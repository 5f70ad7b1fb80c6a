import Axiomcheck.RunChanges

/-!
# One more supporter, and a higher limit, for any process

A new voter first joins with an empty ballot, which changes no run. She then comes to approve an
item, as an old voter would.
-/

namespace Axiomcheck
variable {r : Process} {e : Election} {X W : List Item} {p : Item} {v : Voter}

namespace Election

/-- The voter also approves the items `X`. -/
def withSupport (e : Election) (v : Voter) (X : List Item) : Election :=
  e.withBallot v fun p => e.approves v p || decide (p ∈ X)

/-- A voter joins who approves nothing. -/
def withIdle (e : Election) (v : Voter) : Election :=
  (e.withBallot v fun _ => false).withVoters (v :: e.voters)

theorem withIdle_withSupport : (e.withIdle v).withSupport v X =
    (e.withBallot v fun p => decide (p ∈ X)).withVoters (v :: e.voters) := by
  simp only [withIdle, withSupport, withBallot, withVoters, mk.injEq, true_and, and_true]
  funext u
  split <;> simp

theorem withIdle_approves : (e.withIdle v).approves v p = false := by
  simp [withIdle, withBallot, withVoters]

theorem withIdle_approves_of_ne {u} (h : u ≠ v) : (e.withIdle v).approves u = e.approves u :=
  if_neg h

theorem Valid.withIdle (valid : e.Valid) (new : v ∉ e.voters) : (e.withIdle v).Valid :=
  ⟨valid.1, valid.2.1, List.nodup_cons.2 ⟨new, valid.voters_nodup⟩, nofun, valid.2.2.2.2⟩

theorem supporters_withIdle (new : v ∉ e.voters) :
    (e.withIdle v).supporters p = e.supporters p := by
  refine (List.filter_cons_of_neg (a := v) (by simp [withIdle_approves])).trans ?_
  exact List.filter_congr fun u hu => by rw [withIdle_approves_of_ne (by grind only)]

theorem supporters_withSupport (valid : e.Valid) (hv : v ∈ e.voters) (hp : p ∈ X)
    (before : e.approves v p = false) :
    ((e.withSupport v X).supporters p).Perm (v :: e.supporters p) := by
  refine (List.perm_ext_iff_of_nodup (valid.voters_nodup.filter _) ?_).2 fun u => ?_
  · exact List.nodup_cons.2 ⟨by simp [mem_supporters, before], valid.voters_nodup.filter _⟩
  · by_cases h : u = v <;> simp [mem_supporters, withSupport, withBallot, h, hp, hv]

end Election

theorem Change.withSupport (items : ∀ p ∈ X, p ∈ e.items) : Change e (e.withSupport v X) X X := by
  refine ⟨rfl, rfl, fun p => ?_, fun _ h _ => h, fun p _ other => ⟨rfl, fun u => ?_⟩⟩
  · show p ∈ e.items ↔ _
    grind only
  · by_cases h : u = v <;> simp [Election.withSupport, Election.withBallot, h, other]

namespace Process

/-- An eligible item bids no higher if the voter comes to approve it. -/
def Welcomes (r : Process) (e : Election) (v : Voter) : Prop :=
  ∀ {s p bid}, r.Reaches e s → s.Avoids e [p] → e.approves v p = false → r.Eligible e s p bid →
    Undercuts (r.bid (e.withSupport v [p]) s p) (r.bid e s p)

/-- A voter who approves nothing changes neither the start nor any bid. -/
structure IgnoresIdle (r : Process) : Prop where
  start : ∀ {e : Election} {v}, r.start (e.withIdle v) = r.start e
  bid : ∀ {e : Election} {v p} {s t : State}, v ∉ e.voters → t.funded = s.funded →
    (∀ u, u ≠ v → t.balance u = s.balance u) → r.bid (e.withIdle v) t p = r.bid e s p

theorem Welcomes.funds (welcomes : r.Welcomes e v) (isLocal : r.Local) (valid : e.Valid)
    (hp : p ∈ e.items) (before : e.approves v p = false) (funded : Funds r.rule e [p]) :
    Funds r.rule (e.withSupport v [p]) [p] := by
  refine of_exists_single ((Change.withSupport (by simpa using hp)).funds isLocal valid
    (by simp) (by simp) (fun y hy => ?_) (fun s reached avoids _ x hx _ eligible => ?_) funded)
  · rw [List.mem_singleton.1 hy, Election.costOf_single]
    exact Rat.le_refl
  · obtain rfl := List.mem_singleton.1 hx
    exact ⟨x, hx, welcomes reached avoids before eligible⟩

theorem support (isLocal : r.Local) (welcomes : ∀ e, e.Valid → ∀ v ∈ e.voters, r.Welcomes e v) :
    Satisfies r.rule support :=
  fun e valid p hp v hv before =>
    Welcomes.funds (welcomes e valid v hv) isLocal valid hp (before p List.mem_cons_self)

theorem IgnoresIdle.wins (ignores : r.IgnoresIdle) (new : v ∉ e.voters) (wins : r.rule e W) :
    r.rule (e.withIdle v) W := by
  suffices ∀ s, r.Run e s W → ∀ held : Voter → Rat, (∀ u, u ≠ v → held u = s.balance u) →
      r.Run (e.withIdle v) ⟨s.funded, held⟩ W from this _ wins _ fun _ _ => ignores.start
  have eligible {s : State} {held : Voter → Rat} (same : ∀ u, u ≠ v → held u = s.balance u) p b :
      r.Eligible (e.withIdle v) ⟨s.funded, held⟩ p b ↔ r.Eligible e s p b := by
    rw [Eligible, ignores.bid (s := s) (t := ⟨s.funded, held⟩) new rfl same]
    rfl
  have over {s : State} {held : Voter → Rat} (same : ∀ u, u ≠ v → held u = s.balance u) :
      r.Overflows (e.withIdle v) ⟨s.funded, held⟩ ↔ r.Overflows e s := by
    simp only [Overflows, Lowest, eligible same]
    rfl
  clear wins
  intro s run
  induction run with
  | done none => exact fun held same => .done (by simpa only [eligible same] using none)
  | overflow h => exact fun held same => .overflow ((over same).2 h)
  | @step s p bid W lowest fits calm _ ih =>
    refine fun held same => .step (p := p) (bid := bid)
      (by simpa only [Lowest, eligible same] using lowest) fits (by rwa [over same]) (ih _ ?_)
    intro u other
    simp only [State.after, Election.withIdle_approves_of_ne other, same u other]

theorem supportNewVoter (isLocal : r.Local) (ignores : r.IgnoresIdle)
    (welcomes : ∀ e, e.Valid → ∀ v ∈ e.voters, (∀ p, e.approves v p = false) → r.Welcomes e v) :
    Satisfies r.rule supportNewVoter := by
  intro e valid p hp v new ⟨W, wins, funds⟩
  rw [← Election.withIdle_withSupport]
  exact Welcomes.funds
    (welcomes _ (valid.withIdle new) v List.mem_cons_self fun _ => Election.withIdle_approves)
    isLocal (valid.withIdle new) hp Election.withIdle_approves ⟨W, ignores.wins new wins, funds⟩

/-- If a process stops at an overflow, and bids alike at a higher limit, its runs only go on. -/
theorem funds_withLimit {b : Rat} (stops : r.overflow ≠ .skip) (higher : e.limit ≤ b)
    (start : r.start (e.withLimit b) = r.start e)
    (bids : ∀ s, ∀ p ∈ e.items, r.bid (e.withLimit b) s p = r.bid e s p) :
    Funds r.rule e X → Funds r.rule (e.withLimit b) X := by
  rintro ⟨W, wins, funds⟩
  suffices ∀ s, r.Run e s W → ∃ V, r.Run (e.withLimit b) s V ∧ ∀ p ∈ W, p ∈ V by
    have ⟨V, run, more⟩ := this _ wins
    exact ⟨V, by rwa [rule, start], fun p hp => more p (funds p hp)⟩
  have eligible s p bid : r.Eligible (e.withLimit b) s p bid ↔ r.Eligible e s p bid :=
    and_congr_right fun hp => by simp [bids s p hp, stops]
  have same s p bid : r.Lowest (e.withLimit b) s p bid ↔ r.Lowest e s p bid := by
    simp only [Lowest, eligible]
  have room {s : State} {p} (fits : s.Fits e p) : s.Fits (e.withLimit b) p :=
    Rat.le_trans fits higher
  clear wins funds
  intro s run
  induction run with
  | done | overflow => exact (r.exists_run _ _).imp fun V run => ⟨run, fun _ => run.keeps⟩
  | step lowest fits calm _ ih =>
    refine ih.imp fun V ⟨run, more⟩ => ⟨.step ((same ..).2 lowest) (room fits) ?_ run, more⟩
    exact fun h ⟨q, c, low, unfit⟩ => calm h ⟨q, c, (same ..).1 low, mt room unfit⟩

end Process

end Axiomcheck
