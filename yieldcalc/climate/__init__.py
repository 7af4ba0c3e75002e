"""Climate years: the four sites, weather files, the user's store, and synthesis from monthly means."""
