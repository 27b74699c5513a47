"""How each kind of task is shown: on its own screen, on paper, on the projector and in an exam's result.

`table` finds a task's presentation. It may import the screens of tasks and of the course, printing, plain_text, the kit
and floorsim.
"""
