"""Questions in the formats that Moodle and other learning systems read."""
