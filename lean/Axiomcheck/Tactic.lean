import Axiomcheck.Definitions

namespace Axiomcheck

/-- Proves `Satisfies rule axiom` or `HasWinners rule` by a general theorem, whose hypotheses it
checks after unfolding the listed definitions. Each family of theorems adds its own rules. -/
syntax "certify" "[" ident,* "]" : tactic

end Axiomcheck
