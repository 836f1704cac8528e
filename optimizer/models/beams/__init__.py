"""Composite beams."""
