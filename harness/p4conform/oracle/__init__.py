"""The oracle: allowed outcomes against what a target did, or what a test expects."""
