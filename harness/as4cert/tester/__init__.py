"""The client, server and drivers that scenarios operate, and the evidence they record."""
