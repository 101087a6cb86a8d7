"""The command `grader serve`, as a process."""

import re
import subprocess
import sys

import httpx

from benchmarks.servers import started
from tests.grader.service.site import ADMIN_TOKEN
from tests.helpers import ROOT, run


def test_it_starts_with_no_set_up_and_tells_how_to_sign_in(tmp_path):
    with started(tmp_path) as server, httpx.Client(follow_redirects=True, trust_env=False) as visitor:
        assert visitor.get(f"{server.address}/teach").url.path == "/sign-in"
        command = re.search(r"grader (sign-in .*)", server.log.read_text())[1]
        link = httpx.URL(run(*command.split(), cwd=tmp_path).stdout.strip())
        assert visitor.get(link).status_code == 200
        visitor.post(f"{server.address}/sign-in", data=dict(link.params))
        assert visitor.get(f"{server.address}/teach").url.path == "/teach"

        second = run("serve", "--port", server.port, cwd=tmp_path)
        assert (second.returncode, "try another --port" in second.stderr) == (2, True)
    assert "GET /sign-in 200" in server.log.read_text()
    assert link.params["code"] not in server.log.read_text()


def test_the_first_token_comes_from_the_environment(tmp_path):
    with started(tmp_path, "--workers", 2, GRADER_ADMIN_TOKEN=ADMIN_TOKEN) as server:
        for token, status in ((ADMIN_TOKEN, 200), (ADMIN_TOKEN.upper(), 401)):
            headers = {"Authorization": f"Bearer {token}"}
            assert (
                httpx.get(f"{server.address}/api/courses", headers=headers, trust_env=False).status_code
                == status
            )
    assert "/sign-in with the value of GRADER_ADMIN_TOKEN" in server.log.read_text()
    assert ADMIN_TOKEN not in server.log.read_text()


def test_without_the_extra_it_says_what_to_install():
    hidden = "dict.fromkeys(['alembic', 'fastapi', 'sqlalchemy', 'starlette', 'uvicorn'])"
    script = f"import sys; sys.modules.update({hidden}); from grader.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", script, "serve", "--port", "0"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode == 2
    assert 'pip install ".[server]"' in done.stderr
    assert "Traceback" not in done.stderr
