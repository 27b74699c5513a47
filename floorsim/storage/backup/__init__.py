"""Takes and lists backups of the database and the library.

It may import the disk, the content and files.
"""
