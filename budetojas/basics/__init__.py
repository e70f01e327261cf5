"""What every layer shares: errors, language, time, typed values and files."""
