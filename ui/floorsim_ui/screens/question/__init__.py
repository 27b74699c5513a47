"""An exam question and its answer sheet.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
