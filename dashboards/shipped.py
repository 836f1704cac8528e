"""Whether a model is one of ours, so that our drawings and published tests speak of it."""

from optimizer.models.model import Model
from optimizer.models.registry import MODULES, get_model


def is_shipped(model: Model) -> bool:
    """A user's model may take the name of a shipped one, but its function tells them apart."""
    return model.name in MODULES and model.function is get_model(model.name).function
