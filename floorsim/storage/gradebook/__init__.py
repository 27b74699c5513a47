"""An instructor's records: who is in the class, how each has done, and the files that say so."""
