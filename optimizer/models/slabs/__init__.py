"""Composite slabs."""
