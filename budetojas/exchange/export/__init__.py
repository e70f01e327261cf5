"""The files and folders of the daily export."""
