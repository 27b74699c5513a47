"""The course: its syllabus, rulebook, question bank and mock exam."""
