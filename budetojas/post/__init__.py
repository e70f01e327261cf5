"""What an officer does, one transaction each. Both doors go through here."""
