"""The Months page: alerts, the season, the outlook and the bulletin."""
