"""Differential testing: random models, independent oracles, and the shrinking of disagreements."""
