"""Run deterministic chunks of work over an executor, and hand back the results in order.

The order makes every answer independent of the number of workers. A chunk whose worker dies is
run again.
"""

from __future__ import annotations

import itertools
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, Self, TypeVar

from exact_gittins.errors import InputError, quoted, require_extra
from exact_gittins.probability.numbers import whole
from exact_gittins.size_limits import DEFAULTS, limit, limits

C = TypeVar("C")
R = TypeVar("R")

ALONE_SECONDS = 1.5
"""Work that ends sooner than this is not worth starting processes for."""
RESTARTS = 5


def _run(
    function: Callable[[C], R], chunks: list[C], sizes: dict[str, int]
) -> tuple[list[R], float]:
    began = time.monotonic()
    with limits(**sizes):
        return [function(chunk) for chunk in chunks], time.monotonic() - began


class Workers:
    """Local processes (by default one for each core), or the Dask cluster at ``scheduler``."""

    def __init__(self, count: int | None = None, scheduler: str | None = None) -> None:
        self._count = None if count is None else whole(count, "workers", least=1)
        self._scheduler = scheduler
        self._executor: Executor | None = None
        self._client: Any = None
        self._began = time.monotonic()

    def __enter__(self) -> Self:
        if self._scheduler is not None:
            distributed = require_extra("distributed", "dask")
            try:
                self._client = distributed.Client(self._scheduler, timeout=10, set_as_default=False)
            except (OSError, ValueError) as error:
                raise InputError(
                    f"scheduler: no Dask scheduler answers at {quoted(self._scheduler)}; {error}"
                ) from error
            self._executor = self._client.get_executor(pure=False)
            self._count = max(sum(self._client.nthreads().values()), 1)
        return self

    def __exit__(self, *_: object) -> None:
        if self._client is not None:
            self._client.close()
        elif self._executor is not None:
            self._executor.shutdown(wait=True, kill_workers=True)  # type: ignore[call-arg]

    def _started(self) -> Executor:
        if self._executor is None:
            import loky  # Unlike multiprocessing, it can send a conjecture defined in a notebook.

            self._count = self._count or loky.cpu_count()
            ignore_ctrl_c = {
                "initializer": signal.signal,
                "initargs": (signal.SIGINT, signal.SIG_IGN),
            }
            self._executor = loky.ProcessPoolExecutor(self._count, **ignore_ctrl_c)
        return self._executor

    def _alone(self) -> bool:
        early = self._count is None and time.monotonic() - self._began < ALONE_SECONDS
        return self._executor is None and (self._count == 1 or early)

    def map(self, function: Callable[[C], R], chunks: Iterable[C]) -> Iterator[tuple[C, R]]:
        """Each chunk with its result, in order. Chunks are drawn only as they are needed."""
        waiting = iter(chunks)
        while self._alone():
            if not (first := list(itertools.islice(waiting, 1))):
                return
            yield first[0], function(first[0])
        sizes = {name: limit(name) for name in DEFAULTS}
        parcels: deque[list[C]] = deque()
        futures: deque[Future[tuple[list[R], float]]] = deque()
        parcel_size, deaths = 1, 0
        try:
            while True:
                try:
                    executor = self._started()
                    while len(parcels) < 3 * (self._count or 1) and (
                        parcel := list(itertools.islice(waiting, parcel_size))
                    ):
                        parcels.append(parcel)
                    for parcel in list(parcels)[len(futures) :]:
                        futures.append(executor.submit(_run, function, parcel, sizes))
                    if not futures:
                        return
                    results, seconds = futures[0].result()
                except BrokenExecutor:
                    if (deaths := deaths + 1) > RESTARTS:
                        raise
                    self._executor = None
                    futures.clear()
                    continue
                futures.popleft()
                # Send quick chunks several at a time, so that the work outweighs the sending.
                deaths, parcel_size = (
                    0,
                    min(2 * parcel_size, 16) if seconds < 0.05 else max(parcel_size // 2, 1),
                )
                yield from zip(parcels.popleft(), results, strict=True)
        finally:
            if self._client is not None:
                for future in futures:
                    future.cancel()
