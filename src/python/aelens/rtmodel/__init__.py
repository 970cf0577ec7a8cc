"""RTModel on aelens: `python -m aelens.rtmodel install`, `status` or `restore`."""
