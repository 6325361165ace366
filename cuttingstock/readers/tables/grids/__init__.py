"""From bytes to cells: text, markup and workbooks."""
