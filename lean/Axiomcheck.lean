import Axiomcheck.Basic
import Axiomcheck.Definitions
import Axiomcheck.Runs
import Axiomcheck.Tactic
