"""Lets a reader edit and run a post in the page, with Pyodide.

The modules here run in a build. `page/` runs in the browser, and `kernel/` in its worker.
"""
