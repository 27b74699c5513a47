"""The first screens of the Class and Teach areas, each of which offers that area's places.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
