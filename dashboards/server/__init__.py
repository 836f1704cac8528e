"""Serving a folder to visitors: what they may open, run and download."""
