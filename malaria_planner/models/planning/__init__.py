"""Plans: scenarios run forward, the chance of elimination, and the search for what a target takes."""
