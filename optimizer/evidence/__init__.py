"""The models against published tests, and the evaluation of a user's own test series."""
