"""Each trainee's results, breaches and attendance, and the instructor's amendments to them.

It may import assignments, study and the layers below it.
"""
