"""From what a student hands in to arrays of numbers. Nothing here looks at a value of the key."""
