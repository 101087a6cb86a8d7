"""The third stage: from the tokens of one statement to numbers in the problem's units and signs."""
