"""Interactive figures. Each is a pure function of a result, a map or a model."""
