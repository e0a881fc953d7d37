"""The SQLite store of a campaign."""


class StoreError(Exception):
    """A store cannot be used as asked. The message says what to do."""
