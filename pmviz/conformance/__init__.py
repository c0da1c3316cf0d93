"""Checks a log against a model, and says where and how often it deviates."""
