"""Cut lists and racks: text or workbook → grid → columns → rows."""
