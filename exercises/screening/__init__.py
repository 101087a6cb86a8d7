"""Draws from a family or from an instructor's file until a problem is fair to issue."""
