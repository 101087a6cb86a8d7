"""Mass, modes and time integration."""
