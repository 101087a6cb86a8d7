"""Decides when a request may start to run."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from grader.service.storage.database import CONNECTIONS


class Turns:
    """Each request runs alone for `head_start` seconds, which is enough for most.

    Threads that share an interpreter slow each other down, worst while one of them holds a lock in the database.
    """

    def __init__(self, head_start: float) -> None:
        self._head_start = head_start
        # More requests at once than connections would leave threads waiting for each other.
        self._running = asyncio.Semaphore(CONNECTIONS)
        self._starting = asyncio.Semaphore(1 if head_start else CONNECTIONS)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        async with self._running:
            await self._starting.acquire()
            held = [self._starting]

            def let_next_start() -> None:
                if held:
                    held.pop().release()

            timer = asyncio.get_running_loop().call_later(self._head_start, let_next_start)
            try:
                yield
            finally:
                timer.cancel()
                let_next_start()
