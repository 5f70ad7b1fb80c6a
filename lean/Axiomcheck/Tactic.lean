import Axiomcheck.Definitions

namespace Axiomcheck

/-- Proves `Satisfies rule axiom` or `HasWinners rule` by a general theorem, whose hypotheses it
checks after unfolding the listed definitions. Each family of theorems adds its own rules. -/
syntax "certify" "[" ident,* "]" : tactic

-- Lean tries the earliest rule last, and reports its error.
macro_rules
  | `(tactic| certify [$_,*]) =>
    `(tactic| fail "`certify` found no proof by the general theorems of the library")

end Axiomcheck
