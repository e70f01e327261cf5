"""Authorities and other papers for a driver, from the questions to the delivery."""
