"""The events on which `find_models` is measured."""
