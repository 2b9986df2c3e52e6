"""Mutants: faulty references that a program makes from the tables of a market's policy."""
