"""Calls the hooks of a server.py as PrairieLearn's worker does. Run with -I -S: nothing is installed here."""

import json
import os
import sys
import traceback
import types
from importlib.machinery import PathFinder
from pathlib import Path

# What PrairieLearn installs and a question may use, and what that needs in turn.
RUNTIME = {"numpy", "scipy", "sympy", "pint", "jinja2"}
RUNTIME |= {"mpmath", "flexcache", "flexparser", "platformdirs", "markupsafe"}


class RuntimeFinder:
    @staticmethod
    def find_spec(name, path=None, target=None):
        return PathFinder.find_spec(name, sys.argv[1:]) if name in RUNTIME else None


def serve():
    answers, sys.stdout = sys.stdout, sys.stderr
    sys.meta_path.append(RuntimeFinder)
    sys.modules["typing_extensions"] = types.ModuleType("typing_extensions")  # Loaded already, and too old.
    bare, modules = sys.path, {}
    for line in sys.stdin:
        folder, library, hook, arguments = json.loads(line)
        sys.path = [folder, library, *bare]
        os.chdir(folder)
        try:
            if folder not in modules:
                exec(Path("server.py").read_text(encoding="utf-8"), module := {})
                modules[folder] = module
            returned = modules[folder].get(hook, lambda data: None)(*arguments)
            answer = json.dumps({"data": arguments[0], "returned": returned}, allow_nan=False)
        except Exception:
            answer = json.dumps({"error": traceback.format_exc()})
        print(answer, file=answers, flush=True)


if __name__ == "__main__":
    serve()
