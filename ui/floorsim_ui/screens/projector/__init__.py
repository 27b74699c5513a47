"""The projector's window, and the pages that it shows of a class and of the sandbox.

It may import large, presentations, the kit and floorsim, and never app.
"""
