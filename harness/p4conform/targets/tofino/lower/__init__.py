"""From the typed core to the flat program."""
