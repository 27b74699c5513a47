"""Settings, the About box, saved work and the instructor's passphrase.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
