"""Shear connectors: studs and dowel strips."""
