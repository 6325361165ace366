"""The page in the browser, and the HTTP interface that it shares with other programs."""
