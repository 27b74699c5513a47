"""Where the trainee acts: the buttons, their forms and the talk line.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
