"""Practice: cases drawn from the rules, their marking, and the partners of a throwaway post."""
