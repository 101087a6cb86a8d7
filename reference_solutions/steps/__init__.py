"""A solution as a chain of named steps: what their entries mean, and how they are run again."""
