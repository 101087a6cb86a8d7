"""Numbers, arrays and dimensions, in floats and in closed form."""
