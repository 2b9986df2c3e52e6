"""What a market adds to the target file. A module is found by the profile's name.

It may define `Settings`, the model of the table that is named after the profile, and
`extend_lab(folder, plan, authority)`, which writes further files and returns that table's text.
"""
