"""Requirements, who has met them, and the whole dossier of one trainee.

It may import the gradebook, assignments, study and the layers below it.
"""
