"""An autograder for Gradescope: `packing` writes its zip, and `running` is what that runs."""

from grader.exports.gradescope.packing import export

__all__ = ["export"]
