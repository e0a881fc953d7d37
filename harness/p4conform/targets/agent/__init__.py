"""The process that runs compilers and switches on behalf of one target.

It runs beside the harness or inside a container, and ends, with all that it started, when its
standard input closes. That is what leaves nothing behind when the harness is killed. Its source is
sent to whatever Python the container has, so it uses only the standard library of Python 3.8.
"""

MODULES = ("processes", "thrift", "switch", "server")
"""Each imports only those before it."""
