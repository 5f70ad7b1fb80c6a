import Axiomcheck.Definitions
import Axiomcheck.Tactic
