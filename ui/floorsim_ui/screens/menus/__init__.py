"""The first screens of the Class, Teach and Settings areas, each of which offers that area's places.

It may import places, the kit and floorsim.
"""
