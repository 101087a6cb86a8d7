"""How rare each fault is, and the thresholds between stories.

A rarity is minus the natural logarithm of a chance, so the rarities of a story add up, and 2.3 more is ten
times less likely.
"""

# A fault, at one given place.
TYPICAL_MISTAKE = 3.0  # The places and ways of one code share this.
MISCOPIED = 4.0
NOTATION = 5.5
SOMETHING_ELSE = 5.5
MISREAD_DATUM = 5.5
SLIP_IN_A_STEP = 6.5
SLIP_IN_AN_OPERATION = 9.0

# What is added for a fault of a rarer sort, and taken off for one that is made a second time.
RARER = 2.0
HABIT = 2.0
# Of two mistakes that give the same numbers, that in the wrong part itself goes before that in an earlier one.
FAR_BACK = 1.0

# The value that a free number takes. One that is none of these pays for how exactly it had to be chosen.
OTHER_SIGN = 1.5
USUAL_VALUE = 3.0
OTHER_UNIT = 5.0

# Something else in a part: each further wrong number, and a part that is nothing but zeros.
FURTHER_NUMBER = 1.0
MOST_FURTHER_NUMBERS = 3
BLANK = 7.0
# This is taken off where the whole sheet is one number, which can have gone wrong anywhere.
LONE_NUMBER = 4.5
# A right part is hardly ever right by a second mistake that undoes the first.
UNDONE = 12.0

# How much a student rounds, as a share of what the asked figures give, with the rarity of each habit.
CARE = ((0.1, 0.7), (0.4, 0.7), (1.0, 0.7))
# People round at other places than the key does, so errors follow Student's t with these degrees of freedom.
TAILS = 10
# The rarity of numbers that are only within the tolerance.
CARELESS = 7.0
# A mistake can leave equations in which rounding moves this share of the largest entry.
WIDEST_BAND = 0.5
NOISE_SAMPLES = 24

# A story within this rarity of the best is offered beside it, and up to so many are.
NEAR = 3.5
MOST_OFFERED = 4
# A slip that is located earns the credit of a named cause, if it is this far ahead of something else.
CLEAR_LEAD = 4.0
# No free number can beat a story that is as likely as this, so the search ends there.
LEAST_FREE_NUMBER = 9.0

# The breadth of the search.
MOST_FAULTS = 4
MOST_FREE_NUMBERS = 2
MOST_EXTENDED = 3
MOST_FINALISTS = 6
