"""Teaching: the generators, the wording and the typical mistakes of each family of exercises."""
