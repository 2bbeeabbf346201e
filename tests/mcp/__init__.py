"""Tests of `vaultq mcp`. This file keeps an installed package named mcp from taking their place."""
