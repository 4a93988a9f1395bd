"""Steel members and their joints."""
