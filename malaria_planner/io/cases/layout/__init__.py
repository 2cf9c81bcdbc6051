"""The second stage of importing: finding the tables on a sheet and the role of each column."""
