"""The path as Gleich and Kloster give it: one push at a time, and a record at each new eps.

`pushing` writes the log, and `sweep` follows it with the best cut of each record.
"""
