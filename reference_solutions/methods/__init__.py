"""Other ways to the results of the stiffness method."""
