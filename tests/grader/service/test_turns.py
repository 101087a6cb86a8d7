import asyncio

import pytest

from grader.service.storage.database import CONNECTIONS
from grader.service.turns import Turns


@pytest.mark.parametrize(("head_start", "at_once"), [(3600, 1), (0.001, CONNECTIONS)])
def test_a_slow_request_holds_others_up_only_for_its_head_start(head_start, at_once):
    turns, running, counts = Turns(head_start), set(), []

    async def request(number, crowded):
        async with turns.turn():
            running.add(number)
            counts.append(len(running))
            if len(running) == at_once:
                crowded.set()
            await crowded.wait()
            await asyncio.sleep(0.005)
            running.remove(number)

    async def load():
        crowded = asyncio.Event()
        await asyncio.wait_for(asyncio.gather(*(request(number, crowded) for number in range(30))), 60)

    asyncio.run(load())
    assert (len(counts), max(counts)) == (30, at_once)
