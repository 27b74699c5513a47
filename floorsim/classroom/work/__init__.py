"""What an instructor pushes to a class, and the marks that come back.

It may import the messages, study and the layers below it.
"""
