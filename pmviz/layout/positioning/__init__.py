"""`position`: gives nodes their sizes, and nodes and dummies their coordinates."""
