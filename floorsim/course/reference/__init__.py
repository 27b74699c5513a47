"""What a trainee looks up or crams: every number, the tables, flashcards, the search and a broker's calculators."""
