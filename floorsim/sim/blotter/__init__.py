"""The debrief of a shift or a day: one row for each ticket, and each ticket's own replay."""
