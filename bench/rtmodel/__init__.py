"""RTModel's own fits, with each engine."""
