"""Exact checks of the paper's statements, and the search for counterexamples."""

from .claims.comparisons import AtMost, Equal, Holds
from .claims.records import Claim, Verdict, claim
from .claims.registry import list_claims
from .claims.report import Report
from .claims.runner import verify
from .counterexamples.counterexample import Counterexample
from .counterexamples.replaying import replay
from .counterexamples.searching import search
from .counterexamples.shrinking import shrink
from .display import descriptions as descriptions  # It registers how each result is shown.
from .display.explorer import explore
from .display.reports import write_report
from .proving.prover import prove
from .proving.surveying import census
from .proving.worst_case import worst_case

__all__ = [
    "AtMost",
    "Claim",
    "Counterexample",
    "Equal",
    "Holds",
    "Report",
    "Verdict",
    "census",
    "claim",
    "explore",
    "list_claims",
    "prove",
    "replay",
    "search",
    "shrink",
    "verify",
    "worst_case",
    "write_report",
]
