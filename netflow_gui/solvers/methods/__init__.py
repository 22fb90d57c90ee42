"""The algorithms, one to a folder or module. `dispatch/registry.py` lists them."""
