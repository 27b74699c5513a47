"""Takes and lists backups of the database and the library, and restores the library from them.

It may import the disk, the content and files.
"""
