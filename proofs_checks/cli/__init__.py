"""The command line: parse, call, print. The commands are described in docs/commands.md."""

from . import checking, hunting, solving
from .app import main

__all__ = ["checking", "hunting", "main", "solving"]
