"""`demo --line`: a throwaway hub and eight stations, seven of them simulated."""
