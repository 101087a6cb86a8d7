"""An issued assignment as a question bank in Moodle's XML format."""

from grader.exports.moodle.bank import export

__all__ = ["export"]
