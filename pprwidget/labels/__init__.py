"""The user's names for the nodes, and how a given name is matched to one."""
