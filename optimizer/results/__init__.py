"""What is kept: the store, its summary, and exports."""
