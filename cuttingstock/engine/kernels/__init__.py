"""The compiled hot loops: functions on plain arrays that their callers own."""
