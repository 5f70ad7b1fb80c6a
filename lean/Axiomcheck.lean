import Axiomcheck.Basic
import Axiomcheck.Cap
import Axiomcheck.Definitions
import Axiomcheck.Divergence
import Axiomcheck.Runs
import Axiomcheck.Tactic
