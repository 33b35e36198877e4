"""Exact checks of the paper's statements, and the search for counterexamples."""

from .claims.comparisons import AtMost, Equal, Holds
from .claims.records import Claim, Verdict, claim
from .claims.registry import claims as list_claims
from .claims.report import Report
from .claims.runner import verify
from .counterexamples.counterexample import Counterexample
from .counterexamples.replaying import replay
from .counterexamples.searching import search
from .counterexamples.shrinking import shrink
from .proving.prover import prove
from .proving.surveying import census
from .proving.worst_case import worst_case
