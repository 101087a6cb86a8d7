import os
import subprocess
import sys
import zipfile

from tests.helpers import EXAMPLES, ROOT


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("stiffness_grader-*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    case = EXAMPLES / "braced-square"
    code = "import sys, grader; print(grader.__file__, grader.check(*sys.argv[1:]).score)"
    done = subprocess.run(
        [sys.executable, "-c", code, case / "problem.toml", case / "answers.txt"],
        cwd=tmp_path / "site",
        env=os.environ | {"PYTHONPATH": ""},
        capture_output=True,
        text=True,
        check=True,
    )
    assert str(ROOT) not in done.stdout
    assert done.stdout.split()[-1] == "1.0"
