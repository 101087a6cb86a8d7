"""What the generators of all topics are made of."""
