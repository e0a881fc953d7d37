"""Running a program on every packet and any table entries at once."""
