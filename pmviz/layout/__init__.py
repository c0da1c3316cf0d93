"""The five stages of a drawing."""
