"""How far-fetched a step of reading is. A reading's doubt is the sum over its steps, and 0 for the usual one."""

UNUSUAL = 1  # Commas in two roles, one triangle for a matrix, plain numbers as the labels of a table.
RARE = 2  # Spaces that group digits, entries wrapped into other rows than were typed.
FAR_FETCHED = 3  # Every space as a times sign, a paragraph of numbers left aside.
