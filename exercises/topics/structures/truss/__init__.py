"""Exercises on single bars and on plane trusses."""
