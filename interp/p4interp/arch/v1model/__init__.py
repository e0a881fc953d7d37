"""v1model, as the manual of simple_switch and the include file describe it."""
