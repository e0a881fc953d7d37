"""Value domains: what a number is when it is not simply known."""
