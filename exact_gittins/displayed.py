"""The hook through which Jupyter finds an object's HTML.

The mathematics knows nothing of display. The display layer registers a renderer for each class
with ``as_html``, so imports still point one way.
"""

from __future__ import annotations

from functools import singledispatch


@singledispatch
def as_html(thing: object) -> str | None:
    """The HTML for an object, or None where plain text is all there is."""
    return None


class Displayed:
    """A base for classes that Jupyter shows through ``as_html``."""

    def _repr_html_(self) -> str | None:
        return as_html(self)
