"""`describe` for one real series in plain NumPy, as docs/methods.md states it."""
