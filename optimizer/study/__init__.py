"""What is asked: the study file, validated, and its design space."""
