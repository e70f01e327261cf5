"""What a joined post does with its neighbours' entries. How they got here is not its concern."""
