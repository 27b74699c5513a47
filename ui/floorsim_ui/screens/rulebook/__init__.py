"""The Rulebook area: the rules and their search, the cram kit, the calculators and the glossary."""
