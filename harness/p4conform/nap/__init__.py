"""NAP: approximate dictionaries, compiled to P4 and held to their meaning.

The language and the choice of structures are those of chapter 4 of Mengying Pan's thesis.
"""
