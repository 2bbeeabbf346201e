"""Helpers for tests that drive the vaultq program."""
