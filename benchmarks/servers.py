"""`grader serve` as a process of its own, on a free loopback port."""

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile

import httpx

_ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    port: int
    log: Path

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}"


@contextmanager
def started(folder: Path, *options: object, **variables: str) -> Iterator[Server]:
    """A server that runs in `folder`, writes its log there, and answers."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("GRADER_")}
    with NamedTemporaryFile(dir=folder, suffix=".log", delete=False) as output:
        process = subprocess.Popen(
            [sys.executable, "-m", "grader", "serve", "--port", "0", *map(str, options)],
            cwd=folder,
            env=inherited | {"PYTHONPATH": str(_ROOT)} | variables,
            stdout=output,
            stderr=output,
        )
    log = Path(output.name)
    try:
        while not (found := re.search(r"Serving http://127.0.0.1:(\d+) ", log.read_text(errors="replace"))):
            if process.poll() is not None:
                raise RuntimeError(f"the server did not start:\n{log.read_text(errors='replace')}")
            time.sleep(0.05)
        server = Server(process, int(found[1]), log)
        httpx.get(f"{server.address}/health", timeout=120, trust_env=False).raise_for_status()
        yield server
    finally:
        process.terminate()
        process.wait()
