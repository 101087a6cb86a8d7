"""Runs an app on loopback, in a thread of the test."""

import time
from contextlib import contextmanager
from threading import Thread

import uvicorn

from grader.service.running import listening


@contextmanager
def served(app):
    """Yields the app's address."""
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, access_log=False, ws="none"))
    with listening("127.0.0.1", 0) as listener:
        (thread := Thread(target=server.run, args=([listener],), daemon=True)).start()
        while thread.is_alive() and not server.started:
            time.sleep(0.01)
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()
