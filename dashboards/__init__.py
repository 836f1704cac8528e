"""The explorer: figures and drawings, views, the app and the report."""
