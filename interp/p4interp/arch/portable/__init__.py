"""PSA and PNA, and the externs that they share."""
