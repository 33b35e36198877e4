"""The built-in claims, in the paper's order, and the choice of claims by id."""

from __future__ import annotations

import os
import re
import runpy
import sys
import traceback
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial

from exact_gittins.errors import InputError, quoted, unknown_name

from . import section2, section3, section4, section5, section6, section7, section8
from .cases import Case
from .comparisons import Comparison
from .records import Checks, Claim
from .study import UndecidedError

SECTIONS = {
    2: "Optimal stopping",
    3: "Gittins index sequences",
    4: "Dynamic allocation",
    5: "Synchronization and index strategies",
    6: "Multi-parameter martingales",
    7: "Optimality under F4",
    8: "The Whittle reduction",
}


def _defined_in(namespace: Mapping[str, object]) -> list[Claim]:
    return [value for value in namespace.values() if isinstance(value, Claim)]


CLAIMS: Mapping[str, Claim] = {
    found.id: found
    for module in (section2, section3, section4, section5, section6, section7, section8)
    for found in _defined_in(vars(module))
}


def list_claims() -> list[Claim]:
    """Every built-in claim."""
    return list(CLAIMS.values())


def _by_id(extra: Iterable[Claim]) -> dict[str, Claim]:
    known = dict(CLAIMS)
    for own in extra:
        if known.setdefault(own.id, own) is not own:
            raise InputError(f"two claims have the id {quoted(own.id)}; rename yours")
    return known


def select(
    wanted: str | Claim | Iterable[str | Claim] | None, extra: Iterable[Claim] = ()
) -> list[Claim]:
    """Claims by id, or all of them. An id also selects those that start with it and a hyphen."""
    known = _by_id(extra)
    if wanted is None:
        return list(known.values())
    chosen = []
    for item in [wanted] if isinstance(wanted, str | Claim) else wanted:
        if isinstance(item, Claim):
            chosen.append(item)
            continue
        name = str(item).strip().casefold()
        matches = [
            found for id, found in known.items() if f"{id.casefold()}-".startswith(f"{name}-")
        ]
        if not matches:
            stems = [re.sub(r"(?<=\d)-[a-z]+$", "", id) for id in known]
            raise unknown_name("claim", item, dict.fromkeys([*known, *stems]))
        chosen += matches
    _by_id(chosen)  # refuses two claims with one id
    return list({found.id: found for found in chosen}.values())


def select_one(wanted: str | Claim, extra: Iterable[Claim] = ()) -> Claim:
    """The claim with exactly this id, or the only one that it selects."""
    found = select(wanted, extra)
    exact = [one for one in found if one.id == wanted] or found
    if len(exact) > 1:
        raise InputError(
            f"{quoted(wanted)} names several claims; choose {' or '.join(c.id for c in exact)}"
        )
    return exact[0]


def load_conjectures(path: str | os.PathLike[str]) -> list[Claim]:
    """Run a user's Python file, and return the claims that it defines."""
    if not os.path.isfile(path):
        raise InputError(f"{path}: no such file of conjectures")
    try:
        with redirect_stdout(sys.stderr):
            found = _defined_in(runpy.run_path(os.fspath(path), run_name="conjectures"))
    except Exception as error:
        raise _user_error(error, os.fspath(path)) from error
    if not (found := [one for one in found if CLAIMS.get(one.id) is not one]):
        raise InputError(f"{path}: it defines no claim; decorate a function with @claim(…)")
    return [replace(one, check=partial(_guarded, one, os.fspath(path))) for one in found]


def _guarded(conjecture: Claim, filename: str, case: Case) -> Checks:
    """A conjecture's checks. Its errors name their line, and what it prints stays out of JSON."""
    checks = conjecture.checks(case)

    def advance() -> Comparison | None:
        with redirect_stdout(sys.stderr):
            return next(checks, None)

    try:
        yield from iter(advance, None)
    except UndecidedError:
        raise
    except Exception as error:
        raise _user_error(error, filename) from error


def _user_error(error: Exception, filename: str) -> InputError:
    """An exception from a user's code, as one message that names the line."""
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == filename]
    place = f"{filename}, line {lines[-1]}" if lines else filename
    return InputError(f"{place}: {type(error).__name__}: {error}")
