"""The P4 language: syntax, static checks, instantiation and a reference interpreter."""
