"""The parts of the figure of a truss, a beam or a frame."""
