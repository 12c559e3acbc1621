"""Runs a post's cells in Pyodide. It must start without NumPy or any other package."""
