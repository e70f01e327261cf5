"""Budėtojas: the terminal desk of a Lithuanian railway station duty officer."""

import sys

from budetojas import former_names

sys.meta_path.insert(0, former_names.Finder())
