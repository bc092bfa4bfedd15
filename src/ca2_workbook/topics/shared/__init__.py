"""What several topics have in common: steps, interest, life tables and payments within a year."""
