"""From the flat program to stages, containers and rows."""
