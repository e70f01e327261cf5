"""The EU Register of Infrastructure (RINF): its XML in, a station book out."""
