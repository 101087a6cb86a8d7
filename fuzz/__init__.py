"""Feeds damaged input to everything that reads users' files. Each must end in a result or a GraderError."""
