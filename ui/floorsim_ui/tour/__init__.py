"""`floorsim screens`: plays through the real window and saves a picture of every screen.

It may import app and the layers below it.
"""
