"""P4_16 text to surface tree and back: decoding, preprocessor, lexer, parser, printer."""
