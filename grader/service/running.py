"""Runs the service on a port, in one process or in several."""

import gc
import logging
import os
import socket

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from grader.course.workers import end_with_parent
from grader.errors import GraderError
from grader.service.app import create_app
from grader.service.settings import Settings

_SETTINGS = "GRADER_WORKER_SETTINGS"


def listening(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise GraderError(
            f"cannot listen on {host}, port {port}: {error.strerror}; try another --port"
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def worker_app() -> FastAPI:
    end_with_parent()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("grader").setLevel(logging.INFO)
    app = create_app(Settings.model_validate_json(os.environ[_SETTINGS]))
    # A full collection walks all code and every kept key, and stops the worker for tenths of a second.
    gc.freeze()
    gc.set_threshold(*gc.get_threshold()[:2], 200)
    return app


def run(settings: Settings, listener: socket.socket, workers: int, proxies: str) -> None:
    os.environ[_SETTINGS] = settings.model_dump_json()
    # Uvicorn's access log would hold students' links, so the guard writes one without them.
    config = uvicorn.Config(
        f"{__name__}:worker_app",
        factory=True,
        workers=workers,
        access_log=False,
        log_level="warning",
        server_header=False,
        forwarded_allow_ips=proxies,
        ws="none",
    )
    if workers > 1:
        Multiprocess(config, sockets=[listener]).run()
    else:
        uvicorn.Server(config).run([listener])
