"""What the readers of the desk's sentences share: their phrases, their names, whose call is meant, a ticket's terms.

The desk's sentences are part of the one grammar, but a line is cut into their phrases only where the broker has
paperwork. So "pick up" and "make it" can mean one thing on the telephone and another in the crowd.
"""
