import sys
from pathlib import Path

from grader.exports.gradescope.running import run

run(Path(sys.argv[1]))
