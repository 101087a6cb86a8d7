"""Sends scores in the background. Each platform has a thread, so one that is down holds up no other."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from grader.service.access import Service
from grader.service.guards import log
from grader.service.lti.deliveries import Outcome, back_off, claim, settle, waiting_platforms
from grader.service.lti.grade_service import GradeService
from grader.service.lti.protocol import web_client

# In seconds.
_POLL = 0.5
_TIMEOUT = 10
_LONGEST_PAUSE = 30
_LAST_SEND = 3


@contextmanager
def sending_scores(service: Service) -> Iterator[None]:
    stop, lanes = Event(), dict[int, _Lane]()
    (watcher := Thread(target=_watch, args=(service, lanes, stop), daemon=True)).start()
    try:
        yield
    finally:
        stop.set()
        watcher.join(_LAST_SEND)
        # A send that takes longer is left behind, and repeated when its lease has run out.
        for lane in list(lanes.values()):
            lane.has_work.set()
            lane.join(_LAST_SEND)


def send_next(service: Service, grades: GradeService, platform_id: int) -> Outcome | None:
    """None if no score is due. No transaction is open while the LMS is called."""
    with service.database.session.begin() as db:
        claimed = claim(db, platform_id)
    if claimed is None:
        return None
    outcome = grades.send(claimed)
    with service.database.session.begin() as db:
        settle(db, claimed, outcome)
    if outcome.error:
        log.warning("Score %d is %s. %a", claimed.delivery.id, outcome.state, outcome.error)
    return outcome


class _Lane(Thread):
    def __init__(self, service: Service, platform_id: int, stop: Event) -> None:
        super().__init__(daemon=True)
        self._service, self._platform_id, self._stopping = service, platform_id, stop
        self.has_work = Event()

    def run(self) -> None:
        with web_client(_TIMEOUT) as client:
            grades, failures = GradeService(self._service, client), 0
            while not self._stopping.is_set():
                try:
                    outcome = send_next(self._service, grades, self._platform_id)
                except Exception as error:
                    _report(error)
                    outcome = Outcome("pending", is_outage=True)
                if outcome is None:
                    self.has_work.wait()
                    self.has_work.clear()
                elif outcome.is_outage:
                    failures += 1
                    self._stopping.wait(max(back_off(failures, _LONGEST_PAUSE), outcome.wait))
                else:
                    failures = 0


def _watch(service: Service, lanes: dict[int, _Lane], stop: Event) -> None:
    failures = 0
    while not stop.is_set():
        try:
            with service.database.session() as db:
                waiting = waiting_platforms(db)
            for number in waiting:
                if number not in lanes or not lanes[number].is_alive():
                    (lane := _Lane(service, number, stop)).start()
                    lanes[number] = lane
                lanes[number].has_work.set()
            failures = 0
        except Exception as error:
            _report(error)
            failures += 1
        stop.wait(back_off(failures, _LONGEST_PAUSE) if failures else _POLL)


def _report(error: Exception) -> None:
    """Only the kind of fault, since its message could quote a token."""
    log.error("Sending scores failed with %s, and is tried again.", type(error).__name__)
