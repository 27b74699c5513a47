"""One trainee's work: attempts, what they show of each rule, the schedule of reviews, and what to do next.

It may import storage and the layers below it.
"""
