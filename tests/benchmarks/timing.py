import gc
import time


def timed(function, *arguments, **options):
    """The seconds taken, and the result."""
    gc.collect()
    began = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - began, result


def best_of(runs, prepare, function):
    """The least seconds for ``prepare()``, those for ``function`` of it, and the result.

    Each run prepares afresh, so no cache carries over.
    """
    rows = []
    for _ in range(runs):
        preparing, subject = timed(prepare)
        rows.append((preparing, *timed(function, subject)))
    preparing, running, results = zip(*rows, strict=True)
    return min(preparing), min(running), results[0]
