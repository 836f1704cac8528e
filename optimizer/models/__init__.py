"""The engineering: pure functions from arrays of inputs to arrays of outputs. Needs NumPy only."""
