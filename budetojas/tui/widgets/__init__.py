"""One module for each region of the screen. All text is `Content`, never markup."""
