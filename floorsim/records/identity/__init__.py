"""Who is who: a person's details, the one matcher of names, doubts, merges and corrections.

It may import ownership, study and the layers below it.
"""
